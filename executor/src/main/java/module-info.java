/** Runs planned motion on servo axes. */
// The toolkit is built after this module, and Commons Math and HdrHistogram have no descriptors.
@SuppressWarnings({"module", "requires-automatic"})
module dev.kerf.executor {
    requires transitive dev.kerf.planner;
    requires commons.math3;
    requires HdrHistogram;
    requires org.slf4j;

    exports dev.kerf.control;
    exports dev.kerf.drive;
    exports dev.kerf.hal;
    exports dev.kerf.run;
    exports dev.kerf.run.feed to
            dev.kerf.toolkit;
    exports dev.kerf.run.spindle to
            dev.kerf.cli;
    exports dev.kerf.run.meter to
            dev.kerf.toolkit;
}
