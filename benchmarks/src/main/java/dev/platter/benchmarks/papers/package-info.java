/** Regenerates the papers' tables by running Platter's commands, and sets each figure beside the printed one. */
@NullMarked
package dev.platter.benchmarks.papers;

import org.jspecify.annotations.NullMarked;
