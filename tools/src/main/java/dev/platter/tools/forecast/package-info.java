/** Reads users' forecasts of demand. */
@NullMarked
package dev.platter.tools.forecast;

import org.jspecify.annotations.NullMarked;
