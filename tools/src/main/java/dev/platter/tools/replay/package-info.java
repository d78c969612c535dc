/** Runs one workload under several strategies through the period loop, and tallies what each achieved. */
@NullMarked
package dev.platter.tools.replay;

import org.jspecify.annotations.NullMarked;
