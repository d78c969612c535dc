/** The one door to an array: typed calls, typed results and typed refusals. It depends on nothing behind it. */
@NullMarked
package dev.platter.controller.store;

import org.jspecify.annotations.NullMarked;
