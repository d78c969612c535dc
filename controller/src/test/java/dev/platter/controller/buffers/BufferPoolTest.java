package dev.platter.controller.buffers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.foreign.ValueLayout;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class BufferPoolTest {
    private static final int MIB = 1 << 20;
    private final BufferPool pool = new BufferPool();

    @AfterEach
    void close() {
        pool.close();
    }

    @Test
    void pagesAndWholeBuffersTogetherStayWithinTheLimitAndNeverOverlap() {
        pool.limitTo(24 * MIB);
        Random random = new Random(1);
        Map<Buffer, Byte> held = new LinkedHashMap<>();
        int refusals = 0;
        for (int step = 0; step < 600; step++) {
            int lengthBytes = 1 + random.nextInt(1 << random.nextInt(12, 24));
            Optional<Buffer> lent = step / 100 % 2 == 0 ? pool.tryLendPages(lengthBytes) : pool.tryLend(lengthBytes);
            byte mark = (byte) step;
            lent.ifPresent(buffer -> {
                assertThat(buffer.segments().byteSize()).isGreaterThanOrEqualTo(lengthBytes);
                buffer.segments().list().forEach(segment -> segment.fill(mark));
                held.put(buffer, mark);
            });
            assertThat(pool.residentBytes()).isBetween(pool.lentBytes(), 24L * MIB);
            refusals += lent.isEmpty() ? 1 : 0;
            if (lent.isEmpty() || random.nextInt(3) == 0) {
                Buffer oldest = held.keySet().iterator().next();
                byte own = held.remove(oldest);
                assertThat(oldest.segments().list())
                        .allMatch(segment -> segment.get(ValueLayout.JAVA_BYTE, segment.byteSize() - 1) == own);
                oldest.close();
            }
        }
        held.keySet().forEach(Buffer::close);

        assertThat(refusals).isPositive();
        assertThat(pool.lentBytes()).isZero();
    }

    @Test
    void aPageComesBackAsSoonAsItsOwnSliceIsClosed() {
        List<Buffer> slices;
        try (Buffer buffer = pool.tryLendPages(MIB).orElseThrow()) {
            slices = buffer.sliceByPage(BufferPool.PAGE_BYTES + 5, 4 * BufferPool.PAGE_BYTES - 7);
        }

        assertThat(slices)
                .extracting(slice -> (int) slice.memory().byteSize())
                .containsExactly(BufferPool.PAGE_BYTES - 5, BufferPool.PAGE_BYTES, BufferPool.PAGE_BYTES - 7);
        assertThat(pool.lentBytes()).isEqualTo(3 * BufferPool.PAGE_BYTES);
        slices.getFirst().close();
        assertThat(pool.lentBytes()).isEqualTo(2 * BufferPool.PAGE_BYTES);
    }

    @Test
    void aLenderWaitsAtTheLimitAndIsToldIfItCanNeverBeServed() {
        pool.limitTo(MIB);
        Buffer first = pool.lend(MIB);
        CompletableFuture<Buffer> second = CompletableFuture.supplyAsync(() -> pool.lend(MIB));
        first.close();
        second.join().close();

        assertThatThrownBy(() -> pool.lend(2 * MIB)).hasMessageContaining("raise --memory");
    }
}
