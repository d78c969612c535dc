/** Retrievals that balance block counts and ignore time (Korst; Aerts, chapter 3). */
@NullMarked
package dev.platter.strategies.blockbased;

import org.jspecify.annotations.NullMarked;
