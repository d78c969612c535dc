/** Retrievals that balance time rather than block counts (Aerts, chapter 4). */
@NullMarked
package dev.platter.strategies.timebased;

import org.jspecify.annotations.NullMarked;
