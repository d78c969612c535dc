/** The measurements behind the figures in the docs, one subcommand each. */
@NullMarked
package dev.platter.benchmarks;

import org.jspecify.annotations.NullMarked;
