package dev.platter.controller.loop;

import dev.platter.devices.PlatterException;

/** A disk has not failed, but was not waited for. */
public final class DiskStalledException extends PlatterException {
    public DiskStalledException(String deviceName) {
        super(deviceName + " does not answer in time; see 'platter array status', and try again.");
    }
}
