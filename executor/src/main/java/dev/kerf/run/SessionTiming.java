package dev.kerf.run;

/**
 * How well a session has kept time. Lateness is from a tick's deadline to its start, and is zero in a stepped session.
 *
 * @param ticks how many have been run
 * @param overruns the ticks that ended after the next one's deadline
 * @param medianLateness in seconds
 * @param lateness99 the 99th percentile, in seconds
 * @param lateness999 the 99.9th percentile, in seconds
 * @param maxLateness in seconds
 * @param inputStops the stops that were planned because the next move had not come yet
 * @param planningStops how often the machine began to brake because planning was late
 * @param pauses how often an output that plays offers had to brake or switch off by itself, because the next came too late
 * @param fallbackStops how often the planner stopped at a junction because no blend passed its checks
 * @param planningSeconds the wall time spent planning
 * @param lostTicks those that the listener never saw, because it was many seconds behind
 */
public record SessionTiming(
        long ticks,
        long overruns,
        double medianLateness,
        double lateness99,
        double lateness999,
        double maxLateness,
        int inputStops,
        int planningStops,
        int pauses,
        int fallbackStops,
        double planningSeconds,
        long lostTicks) {}
