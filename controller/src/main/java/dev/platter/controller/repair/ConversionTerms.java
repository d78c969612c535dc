package dev.platter.controller.repair;

import dev.platter.api.Layout;
import dev.platter.controller.content.Content;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.store.NewTitle;

/** What a store asks of new titles under one placement, and what it gives them. A conversion keeps to the same. */
public interface ConversionTerms {
    /** What a put would choose. */
    int blockBytesFor(NewTitle title);

    /** Refuses a layout that the array's own retrieval could not serve. */
    void requireSupport(Layout layout);

    /** The same for the retrieval at work. It runs on the commit thread too, so it must be quick. */
    void requireServable(Layout layout);

    /** A best-effort lane with the memory to read the content and write it again. It may be refused as busy. */
    Lane openLane(Content old, int blockBytes, Layout layout);
}
