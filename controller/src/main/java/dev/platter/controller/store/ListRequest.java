package dev.platter.controller.store;

import dev.platter.devices.WrongCallException;
import java.util.Optional;

/**
 * Asks for a page of titles, in the order of their names' bytes.
 *
 * @param prefix what their names start with. If no name does, another spelling of its accents is tried
 * @param after empty, or the {@link TitlePage#next} of the page before
 * @param folding whether all names that have a slash after the prefix are given as their folder, once
 * @param search empty, or a text that their names hold after the prefix, in any letter case
 */
public record ListRequest(String prefix, String after, int limit, boolean folding, String search) {
    public static final int USUAL_LIMIT = 1000;
    public static final int MAX_LIMIT = 10_000;

    public ListRequest {
        if (limit < 1 || limit > MAX_LIMIT) {
            throw new WrongCallException("A page has 1 to " + MAX_LIMIT + " titles, not " + limit + ".");
        }
    }

    /** The first page of all that has this prefix. */
    public static ListRequest under(String prefix) {
        return new ListRequest(prefix, "", USUAL_LIMIT, false, "");
    }

    /** The request for the page after this one, if there is one. It keeps to that page's spelling. */
    public Optional<ListRequest> following(TitlePage page) {
        return page.next().map(name -> new ListRequest(page.prefix(), name, limit, folding, search));
    }
}
