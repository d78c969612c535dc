package dev.platter.frontends.http;

import dev.platter.controller.store.ArrayFullException;
import dev.platter.controller.store.BusyException;
import dev.platter.controller.store.ConflictException;
import dev.platter.controller.store.NoSuchTitleException;
import dev.platter.controller.store.TitleExistsException;
import dev.platter.devices.PlatterException;
import dev.platter.devices.WrongCallException;

/** A request that is refused for a reason of HTTP's own. */
final class HttpProblem extends PlatterException {
    private final int status;

    HttpProblem(int status, String message) {
        super(message);
        this.status = status;
    }

    /** The status that tells a client about this failure. */
    static int statusOf(RuntimeException failure) {
        return switch (failure) {
            case HttpProblem problem -> problem.status;
            case WrongCallException _ -> 400;
            case NoSuchTitleException _ -> 404;
            case ConflictException _ -> 409;
            case TitleExistsException _ -> 412;
            case BusyException _ -> 503;
            case ArrayFullException _ -> 507;
            default -> 500;
        };
    }
}
