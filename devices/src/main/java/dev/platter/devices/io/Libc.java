package dev.platter.devices.io;

import dev.platter.devices.PlatterException;
import dev.platter.devices.Segments;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.StructLayout;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Locale;

/** The C library's calls, through FFM. Each returns its result, or minus errno. */
final class Libc {
    static final int EPERM = 1;
    static final int EINTR = 4;
    static final int EAGAIN = 11;
    static final int EACCES = 13;
    static final int EBUSY = 16;
    static final int EINVAL = 22;
    static final int ENOSPC = 28;
    static final int EROFS = 30;
    static final int ECANCELED = 125;

    static final int O_RDONLY = 0;
    static final int O_RDWR = 2;
    static final int O_EXCL = 0x80;
    static final int O_CLOEXEC = 0x80000;

    static final int SEEK_END = 2;
    static final int LOCK_EXCLUSIVE_NOW = 2 | 4;

    static final long BLKRRPART = 0x125F;
    static final long BLKSSZGET = 0x1268;

    private static final int PROT_READ_WRITE = 1 | 2;
    private static final int MAP_SHARED = 1;
    private static final int MAP_PRIVATE_ANONYMOUS = 2 | 0x20;

    private static final ValueLayout.OfInt INT = ValueLayout.JAVA_INT;
    private static final ValueLayout.OfLong LONG = ValueLayout.JAVA_LONG;
    private static final MemoryLayout POINTER = ValueLayout.ADDRESS;

    private static final StructLayout CALL_STATE = Linker.Option.captureStateLayout();
    private static final long ERRNO_OFFSET = CALL_STATE.byteOffset(MemoryLayout.PathElement.groupElement("errno"));
    private static final ThreadLocal<MemorySegment> STATE =
            ThreadLocal.withInitial(() -> Arena.ofAuto().allocate(CALL_STATE));

    private static final MethodHandle OPEN =
            link("open", FunctionDescriptor.of(INT, POINTER, INT), Linker.Option.firstVariadicArg(2));
    private static final MethodHandle IOCTL =
            link("ioctl", FunctionDescriptor.of(INT, INT, LONG, POINTER), Linker.Option.firstVariadicArg(2));
    private static final MethodHandle PREAD = link("pread", FunctionDescriptor.of(LONG, INT, POINTER, LONG, LONG));
    private static final MethodHandle PWRITE = link("pwrite", FunctionDescriptor.of(LONG, INT, POINTER, LONG, LONG));
    private static final MethodHandle PREADV = link("preadv", FunctionDescriptor.of(LONG, INT, POINTER, INT, LONG));
    private static final MethodHandle PWRITEV = link("pwritev", FunctionDescriptor.of(LONG, INT, POINTER, INT, LONG));
    private static final MethodHandle LSEEK = link("lseek", FunctionDescriptor.of(LONG, INT, LONG, INT));
    private static final MethodHandle FLOCK = link("flock", FunctionDescriptor.of(INT, INT, INT));
    private static final MethodHandle FDATASYNC = link("fdatasync", FunctionDescriptor.of(INT, INT));
    private static final MethodHandle CLOSE = link("close", FunctionDescriptor.of(INT, INT));
    private static final MethodHandle EVENTFD = link("eventfd", FunctionDescriptor.of(INT, INT, INT));
    private static final MethodHandle EVENTFD_WRITE = link("eventfd_write", FunctionDescriptor.of(INT, INT, LONG));
    private static final MethodHandle MMAP = link("mmap", FunctionDescriptor.of(LONG, LONG, LONG, INT, INT, INT, LONG));
    private static final MethodHandle MADVISE = link("madvise", FunctionDescriptor.of(INT, POINTER, LONG, INT));
    private static final MethodHandle MUNMAP = link("munmap", FunctionDescriptor.of(INT, LONG, LONG));
    private static final MethodHandle SYSCALL = link(
            "syscall",
            FunctionDescriptor.of(LONG, LONG, LONG, LONG, LONG, LONG, LONG, LONG),
            Linker.Option.firstVariadicArg(1));
    private static final MethodHandle GETSOCKOPT =
            link("getsockopt", FunctionDescriptor.of(INT, INT, INT, INT, POINTER, POINTER));
    private static final MethodHandle SETSOCKOPT =
            link("setsockopt", FunctionDescriptor.of(INT, INT, INT, INT, POINTER, INT));
    private static final MethodHandle GETSOCKNAME =
            link("getsockname", FunctionDescriptor.of(INT, INT, POINTER, POINTER));
    private static final MethodHandle STRERROR = link("strerror", FunctionDescriptor.of(POINTER, INT));

    private interface Call {
        long invoke(MemorySegment state) throws Throwable;
    }

    private Libc() {}

    /** Each architecture's O_DIRECT is the other's O_DIRECTORY, so an unknown one is refused rather than guessed. */
    static int directFlag(String os, String architecture) {
        return switch (os + " " + architecture) {
            case "Linux amd64", "Linux x86_64" -> 0x4000;
            case "Linux aarch64" -> 0x10000;
            default ->
                throw new PlatterException(
                        "Disk I/O needs Linux on x86-64 or aarch64, and this is " + os + " on " + architecture + ".");
        };
    }

    static int open(String path, int flags) {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment name = arena.allocateFrom(path, Charset.forName(System.getProperty("native.encoding")));
            return (int) restarting(state -> (int) OPEN.invokeExact(state, name, flags));
        }
    }

    /** Runs an ioctl that fills an int, and returns that int. */
    static int ioctl(int descriptor, long request) {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment value = arena.allocate(INT);
            int result = ioctl(descriptor, request, value);
            return result < 0 ? result : value.get(INT, 0);
        }
    }

    static int ioctl(int descriptor, long request, MemorySegment argument) {
        return (int) restarting(state -> (int) IOCTL.invokeExact(state, descriptor, request, argument));
    }

    static long pread(int descriptor, MemorySegment into, long offsetBytes) {
        return once(state -> (long) PREAD.invokeExact(state, descriptor, into, into.byteSize(), offsetBytes));
    }

    static long pwrite(int descriptor, MemorySegment from, long offsetBytes) {
        return once(state -> (long) PWRITE.invokeExact(state, descriptor, from, from.byteSize(), offsetBytes));
    }

    /** A positioned read or write of scattered memory. */
    static long moveScattered(int descriptor, boolean isWrite, Segments memory, long offsetBytes) {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment vectors = IoVectors.of(memory, arena);
            int count = IoVectors.count(vectors);
            return once(state -> isWrite
                    ? (long) PWRITEV.invokeExact(state, descriptor, vectors, count, offsetBytes)
                    : (long) PREADV.invokeExact(state, descriptor, vectors, count, offsetBytes));
        }
    }

    static long lseek(int descriptor, long offsetBytes, int whence) {
        return once(state -> (long) LSEEK.invokeExact(state, descriptor, offsetBytes, whence));
    }

    static int flock(int descriptor, int operation) {
        return (int) restarting(state -> (int) FLOCK.invokeExact(state, descriptor, operation));
    }

    static int fdatasync(int descriptor) {
        return (int) restarting(state -> (int) FDATASYNC.invokeExact(state, descriptor));
    }

    /** Never restarted: Linux frees the descriptor even when the call is interrupted. */
    static void close(int descriptor) {
        once(state -> (int) CLOSE.invokeExact(state, descriptor));
    }

    /** For the calls that the C library does not wrap. */
    static long syscall(long number, long first, long second, long third, long fourth) {
        return once(state -> (long) SYSCALL.invokeExact(state, number, first, second, third, fourth, 0L, 0L));
    }

    static long mmapShared(int descriptor, long lengthBytes, long fileOffset) {
        return once(state ->
                (long) MMAP.invokeExact(state, 0L, lengthBytes, PROT_READ_WRITE, MAP_SHARED, descriptor, fileOffset));
    }

    static long mmapAnonymous(long lengthBytes) {
        return once(state ->
                (long) MMAP.invokeExact(state, 0L, lengthBytes, PROT_READ_WRITE, MAP_PRIVATE_ANONYMOUS, -1, 0L));
    }

    static int eventfd() {
        return (int) once(state -> (int) EVENTFD.invokeExact(state, 0, O_CLOEXEC));
    }

    static void signal(int eventDescriptor) {
        restarting(state -> (int) EVENTFD_WRITE.invokeExact(state, eventDescriptor, 1L));
    }

    static void madvise(MemorySegment memory, int advice) {
        once(state -> (int) MADVISE.invokeExact(state, memory, memory.byteSize(), advice));
    }

    static void munmap(MemorySegment mapping) {
        once(state -> (int) MUNMAP.invokeExact(state, mapping.address(), mapping.byteSize()));
    }

    /** Returns an option that is an int. */
    static int getsockopt(int descriptor, int level, int option) {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment value = arena.allocate(INT);
            int result = getsockopt(descriptor, level, option, value);
            return result < 0 ? result : value.get(INT, 0);
        }
    }

    /** Fills in an option that is a structure, and returns how many bytes of it the kernel has. */
    static int getsockopt(int descriptor, int level, int option, MemorySegment into) {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment length = arena.allocateFrom(INT, (int) into.byteSize());
            int result =
                    (int) once(state -> (int) GETSOCKOPT.invokeExact(state, descriptor, level, option, into, length));
            return result < 0 ? result : length.get(INT, 0);
        }
    }

    static int setsockopt(int descriptor, int level, int option, int value) {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment held = arena.allocateFrom(INT, value);
            return (int)
                    once(state -> (int) SETSOCKOPT.invokeExact(state, descriptor, level, option, held, Integer.BYTES));
        }
    }

    /** IPv4 and IPv6 addresses alike begin with two bytes of family, and then the port. */
    static int localPort(int descriptor) {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment start = arena.allocate(INT);
            MemorySegment length = arena.allocateFrom(INT, Integer.BYTES);
            int result = (int) once(state -> (int) GETSOCKNAME.invokeExact(state, descriptor, start, length));
            return result < 0 ? result : start.asByteBuffer().getChar(2);
        }
    }

    static String describe(int errno) {
        long text = once(state -> ((MemorySegment) STRERROR.invokeExact(state, errno)).address());
        return MemorySegment.ofAddress(text).reinterpret(1024).getString(0).toLowerCase(Locale.ROOT);
    }

    private static long restarting(Call call) {
        long result;
        do {
            result = once(call);
        } while (result == -EINTR);
        return result;
    }

    private static long once(Call call) {
        MemorySegment state = STATE.get();
        try {
            long result = call.invoke(state);
            return result == -1 ? -state.get(INT, ERRNO_OFFSET) : result;
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new IllegalStateException("a downcall threw a checked exception", e);
        }
    }

    private static MethodHandle link(String name, FunctionDescriptor signature, Linker.Option... options) {
        Linker.Option[] all = Arrays.copyOf(options, options.length + 1);
        all[options.length] = Linker.Option.captureCallState("errno");
        Linker linker = Linker.nativeLinker();
        return linker.downcallHandle(linker.defaultLookup().findOrThrow(name), signature, all);
    }
}
