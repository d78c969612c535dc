/** How much each title is wanted: forecasts, and what the daemon has observed. */
@NullMarked
package dev.platter.controller.demand;

import org.jspecify.annotations.NullMarked;
