/** What a strategy sees and returns. Start at {@link dev.platter.api.Plugin}. */
@NullMarked
package dev.platter.api;

import org.jspecify.annotations.NullMarked;
