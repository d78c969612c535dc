package dev.platter.controller.repair;

import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.namespace.StoredTitle;

/** A block as it is now, and its title, which is pinned. */
record TitleBlock(StoredTitle title, StoredBlock block) {}
