package dev.platter.devices.io;

import java.lang.foreign.MemorySegment;
import jnr.ffi.LastError;
import jnr.ffi.LibraryLoader;

/** The {@code jnr} engine's calls: pread and pwrite through JNR-FFI. Nothing loads this class unless it is chosen. */
final class JnrCalls {
    /** JNR implements this, and needs it public. Buffers are passed as addresses, so nothing is copied. */
    public interface PositionedIo {
        long pread(int descriptor, long address, long lengthBytes, long offsetBytes);

        long pwrite(int descriptor, long address, long lengthBytes, long offsetBytes);
    }

    private static final PositionedIo LIBC =
            LibraryLoader.create(PositionedIo.class).failImmediately().load("c");
    private static final jnr.ffi.Runtime RUNTIME = jnr.ffi.Runtime.getRuntime(LIBC);

    private JnrCalls() {}

    static long pread(int descriptor, MemorySegment into, long offsetBytes) {
        return orErrno(LIBC.pread(descriptor, into.address(), into.byteSize(), offsetBytes));
    }

    static long pwrite(int descriptor, MemorySegment from, long offsetBytes) {
        return orErrno(LIBC.pwrite(descriptor, from.address(), from.byteSize(), offsetBytes));
    }

    private static long orErrno(long result) {
        return result < 0 ? -LastError.getLastError(RUNTIME) : result;
    }
}
