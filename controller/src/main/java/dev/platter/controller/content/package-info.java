/** What titles are made of: block maps, free room, and what readers have pinned. Content has no name. */
@NullMarked
package dev.platter.controller.content;

import org.jspecify.annotations.NullMarked;
