package dev.platter.frontends.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.controller.store.ArrayFullException;
import dev.platter.controller.store.BusyException;
import dev.platter.controller.store.ConflictException;
import dev.platter.controller.store.NewTitle;
import dev.platter.controller.store.NoSuchTitleException;
import dev.platter.controller.store.TitleExistsException;
import dev.platter.devices.PlatterException;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.json.Json;
import dev.platter.devices.output.WholeFile;
import dev.platter.frontends.http.CutAnswers;
import dev.platter.frontends.http.DaemonFiles;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.function.LongConsumer;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import org.jspecify.annotations.Nullable;

/** Makes requests of the daemon that holds an array, and turns its refusals back into the store's exceptions. */
final class DaemonClient {
    private final URI url;
    private final Optional<String> token;
    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .sslContext(noTls())
            .connectTimeout(Duration.ofSeconds(10))
            .build();

    private DaemonClient(URI url, Optional<String> token) {
        this.url = url;
        this.token = token;
    }

    /** Nothing if no daemon holds the array. */
    static Optional<DaemonClient> of(Path directory) {
        DaemonFiles files = new DaemonFiles(directory);
        return files.address().map(url -> new DaemonClient(url, files.token()));
    }

    void close() {
        http.shutdownNow();
    }

    JsonNode get(String route) {
        return json(request("api/" + route), "");
    }

    JsonNode post(String route, JsonNode body) {
        return json(request("api/" + route).POST(HttpRequest.BodyPublishers.ofString(Json.compact(body))), "");
    }

    JsonNode post(String route, byte[] body) {
        return json(request("api/" + route).POST(HttpRequest.BodyPublishers.ofByteArray(body)), "");
    }

    /** Returns the list that has the stored title. */
    JsonNode put(NewTitle title, @Nullable String placement, long seed, InputStream contents, LongConsumer progress) {
        String query = "?seed=" + seed + (placement == null ? "" : "&placement=" + encode(placement))
                + (title.demand() == null
                        ? ""
                        : "&demand=" + encode(title.demand().toString()))
                + (title.bytesPerSecond() == 0 ? "" : "&rate=" + title.bytesPerSecond() + "B/s")
                + (title.blockBytes() == 0 ? "" : "&block-size=" + title.blockBytes())
                + title.attributes()
                        .modifiedAt()
                        .map(time -> "&modified=" + encode(time.toString()))
                        .orElse("")
                + title.attributes()
                        .contentType()
                        .map(type -> "&type=" + encode(type))
                        .orElse("");
        HttpRequest.BodyPublisher body =
                HttpRequest.BodyPublishers.ofInputStream(() -> new Counted(contents, progress));
        HttpRequest.Builder request = request("titles/" + encode(title.name()) + query)
                .expectContinue(true)
                .PUT(
                        title.name().endsWith("/")
                                ? HttpRequest.BodyPublishers.noBody()
                                : title.expectedBytes() > 0
                                        ? HttpRequest.BodyPublishers.fromPublisher(body, title.expectedBytes())
                                        : body);
        try {
            return json(title.replace() ? request : request.header("If-None-Match", "*"), title.name());
        } catch (PlatterException e) {
            JsonNode failed = e instanceof ConnectionException ? get("status").path("failedUpload") : Json.object();
            throw failed.path("name").asText().equals(title.name())
                    ? new PlatterException(failed.path("error").asText(), e)
                    : e;
        }
    }

    /** Copies the title as best effort, so that it takes no guaranteed stream's place. */
    void copy(String name, WritableByteChannel out, LongConsumer progress) throws IOException {
        String id = UUID.randomUUID().toString();
        byte[] chunk = new byte[1 << 16];
        long copiedBytes = 0;
        try (InputStream in = send(
                request("titles/" + encode(name) + "?service=best-effort").header(CutAnswers.ID_HEADER, id), name)) {
            for (int length = read(in, chunk); length >= 0; length = read(in, chunk)) {
                WholeFile.writeFully(out, ByteBuffer.wrap(chunk, 0, length));
                copiedBytes += length;
                progress.accept(copiedBytes);
            }
        } catch (ConnectionException e) {
            JsonNode reason = get("cut?request=" + id).path("reason");
            throw reason.isTextual() ? new PlatterException(reason.asText(), e) : e;
        }
    }

    void remove(String name) {
        json(request("titles/" + encode(name)).DELETE(), name);
    }

    private int read(InputStream in, byte[] chunk) {
        try {
            return in.read(chunk);
        } catch (IOException e) {
            throw lost(e);
        }
    }

    private HttpRequest.Builder request(String route) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + route));
        token.ifPresent(secret -> request.header("Authorization", "Bearer " + secret));
        return request;
    }

    private JsonNode json(HttpRequest.Builder request, String title) {
        try (InputStream body = send(request, title)) {
            return parse(body);
        } catch (IOException e) {
            throw lost(e);
        }
    }

    /** The title is the one that the request is about, or empty. */
    private InputStream send(HttpRequest.Builder request, String title) {
        try {
            HttpResponse<InputStream> response = http.send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
            if (response.statusCode() < 300) {
                return response.body();
            }
            try (InputStream body = response.body()) {
                String message = parse(body)
                        .path("error")
                        .asText("The daemon refused with status " + response.statusCode() + ".");
                throw refusal(response.statusCode(), message, title);
            }
        } catch (IOException | InterruptedException e) {
            throw lost(e);
        }
    }

    private static PlatterException refusal(int status, String message, String title) {
        return switch (status) {
            case 400 -> new WrongCallException(message);
            case 302, 404 -> title.isEmpty() ? new PlatterException(message) : new NoSuchTitleException(title);
            case 409 -> new ConflictException(message);
            case 412 -> new TitleExistsException(message, null);
            case 503 -> new BusyException(message);
            case 507 -> new ArrayFullException(message);
            default -> new PlatterException(message);
        };
    }

    private PlatterException lost(Exception cause) {
        return new ConnectionException(url, cause);
    }

    /** The daemon speaks no TLS, and the default context would load every trusted certificate first. */
    private static SSLContext noTls() {
        try {
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(new KeyManager[0], new TrustManager[0], null);
            return context;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JVM has TLS", e);
        }
    }

    private static JsonNode parse(InputStream body) throws IOException {
        String text = new String(body.readAllBytes(), UTF_8);
        return text.startsWith("{") ? Json.parse(text) : Json.object();
    }

    static String encode(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    private static final class ConnectionException extends PlatterException {
        ConnectionException(URI url, Exception cause) {
            super("The connection to the daemon at " + url + " failed; see its log.", cause);
        }
    }

    private static final class Counted extends FilterInputStream {
        private final LongConsumer progress;
        private long totalBytes;

        Counted(InputStream contents, LongConsumer progress) {
            super(contents);
            this.progress = progress;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            int count = super.read(into, offset, length);
            totalBytes += Math.max(0, count);
            progress.accept(totalBytes);
            return count;
        }
    }
}
