/** What marks a disk as Platter's: its partition table and its superblocks. */
@NullMarked
package dev.platter.devices.label;

import org.jspecify.annotations.NullMarked;
