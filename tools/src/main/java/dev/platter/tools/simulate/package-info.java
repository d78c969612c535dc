/** Monte Carlo simulation: random batches, placed and planned by the real plugins, on the simulated clock. */
@NullMarked
package dev.platter.tools.simulate;

import org.jspecify.annotations.NullMarked;
