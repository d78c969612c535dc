package dev.platter.controller.catalog;

/** How much of a disk its fragments and its journal's extents take. */
public record DiskUse(long usedBytes, long fragments) {}
