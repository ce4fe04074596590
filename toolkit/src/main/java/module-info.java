/** Reads machine files, makes the cycle-time report and the preview, and serves Grbl's protocol. */
// The command is built after this module, and tomlj has no descriptor.
@SuppressWarnings({"module", "requires-automatic"})
module dev.kerf.toolkit {
    requires transitive dev.kerf.executor;
    requires com.fasterxml.jackson.databind;
    requires commons.math3;
    requires jdk.net;
    requires org.apache.commons.csv;
    requires org.apache.commons.io;
    requires org.apache.commons.text;
    requires org.eclipse.collections.api;
    requires org.eclipse.collections.impl;
    requires org.slf4j;
    requires org.tomlj;

    exports dev.kerf.config;
    exports dev.kerf.grbl;
    exports dev.kerf.preview;
    exports dev.kerf.report;
    exports dev.kerf.report.internal.live to
            dev.kerf.cli;
    exports dev.kerf.report.internal.render to
            dev.kerf.cli;
    exports dev.kerf.report.internal.tally to
            dev.kerf.cli;
    exports dev.kerf.report.internal to
            dev.kerf.cli;
}
