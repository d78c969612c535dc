package dev.platter.tools.replay;

/** One viewing in a replay. */
interface Viewer {

    /** Plays up to the run's present. False once it has ended. */
    boolean advance();

    /** When it next wants something, unless the disks bring that sooner. */
    long wakeNanos();
}
