/** Disks whose times come from a profile: paced ones, which move real bytes, and simulated ones, which move none. */
@NullMarked
package dev.platter.devices.model;

import org.jspecify.annotations.NullMarked;
