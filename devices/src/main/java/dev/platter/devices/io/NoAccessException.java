package dev.platter.devices.io;

import dev.platter.devices.PlatterException;

/** The user may not open a device. That says nothing about the disk's health, so it never counts as missing. */
public final class NoAccessException extends PlatterException {
    NoAccessException(DeviceNode node) {
        super("Cannot open " + node.path() + ": permission denied; "
                + (node.isBlockDevice()
                        ? "run as root, or join the group that owns the device (usually 'disk')."
                        : "check the file's owner and mode."));
    }
}
