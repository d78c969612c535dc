/** Sizes, rates and times as users write them. */
@NullMarked
package dev.platter.devices.units;

import org.jspecify.annotations.NullMarked;
