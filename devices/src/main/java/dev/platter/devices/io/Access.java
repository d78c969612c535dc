package dev.platter.devices.io;

/** How a device is opened. */
public enum Access {
    /** Writes are refused here and by the kernel. Others may use the device meanwhile. */
    READ_ONLY,
    /** Refused if the device is mounted, claimed by the kernel, or held by another writer. */
    EXCLUSIVE
}
