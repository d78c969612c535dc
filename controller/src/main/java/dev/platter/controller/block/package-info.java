/** A stored block: where its fragments lie, and how they are made from its bytes and turned back into them. */
@NullMarked
package dev.platter.controller.block;

import org.jspecify.annotations.NullMarked;
