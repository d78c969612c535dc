/** The daemon: admits streams, runs the period loop for them, and swaps strategies while they run. */
@NullMarked
package dev.platter.controller.serve;

import org.jspecify.annotations.NullMarked;
