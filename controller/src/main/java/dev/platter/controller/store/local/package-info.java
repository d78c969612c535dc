/** The store that owns an array: for one command, or as a daemon. It puts together all that is behind the door. */
@NullMarked
package dev.platter.controller.store.local;

import org.jspecify.annotations.NullMarked;
