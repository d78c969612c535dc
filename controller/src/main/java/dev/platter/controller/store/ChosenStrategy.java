package dev.platter.controller.store;

/** An array's new strategy. Its kind is "placement" or "retrieval". */
public record ChosenStrategy(String kind, String strategy) {}
