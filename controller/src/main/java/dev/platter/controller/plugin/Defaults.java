package dev.platter.controller.plugin;

/** The strategies that are used where none is named. An array can have its own, kept in its catalog. */
public final class Defaults {
    public static final String PLACEMENT = "duplicate";
    public static final String RETRIEVAL = "balance";

    private Defaults() {}
}
