package dev.platter.controller.content;

/** A fragment's slot, and its length. */
public record TakenSlot(FragmentEntry entry, int slotBytes) {}
