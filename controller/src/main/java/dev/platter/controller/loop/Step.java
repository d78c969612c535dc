package dev.platter.controller.loop;

import dev.platter.controller.block.Slot;
import dev.platter.devices.Transfer;

/** One transfer of a sweep, and the attempt that it is part of. */
record Step(Transfer transfer, Slot slot, Attempt attempt) {}
