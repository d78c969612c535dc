package dev.platter.controller.disks;

import dev.platter.devices.PlatterException;
import java.util.Map;

/** What some disks answered, by number. One that failed, or was not waited for, has a reason instead. */
public record Answers<T>(Map<Integer, T> values, Map<Integer, PlatterException> failures) {}
