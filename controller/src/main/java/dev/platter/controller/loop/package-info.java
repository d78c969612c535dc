/** The period loop: streams' requests become a batch, a plan, one sweep a disk, and checked blocks. */
@NullMarked
package dev.platter.controller.loop;

import org.jspecify.annotations.NullMarked;
