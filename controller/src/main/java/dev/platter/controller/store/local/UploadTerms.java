package dev.platter.controller.store.local;

import dev.platter.api.Layout;
import dev.platter.controller.content.Content;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.repair.ConversionTerms;
import dev.platter.controller.store.NewTitle;

/** Holds a conversion to the terms of an upload with that placement. */
record UploadTerms(Mode mode, String placement) implements ConversionTerms {
    @Override
    public int blockBytesFor(NewTitle title) {
        return new Uploads(mode, placement, 0).blockBytesFor(title);
    }

    @Override
    public void requireSupport(Layout layout) {
        mode.array()
                .settings()
                .offeredRetrieval(mode.plugins())
                .ifPresent(own -> own.requireSupport(layout, placement));
    }

    @Override
    public void requireServable(Layout layout) {
        mode.requireServable(layout, placement);
    }

    @Override
    public Lane openLane(Content old, int blockBytes, Layout layout) {
        return mode.traffic().conversionLane(old, blockBytes, layout);
    }
}
