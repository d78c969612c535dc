/** Checks, mends and moves fragments through the period loop, while streams run. */
@NullMarked
package dev.platter.controller.repair;

import org.jspecify.annotations.NullMarked;
