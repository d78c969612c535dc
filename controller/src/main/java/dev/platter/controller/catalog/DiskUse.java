package dev.platter.controller.catalog;

/** How much of a disk its fragments take. */
public record DiskUse(long usedBytes, long fragments) {}
