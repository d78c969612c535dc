package dev.platter.tools.cli.common;

import dev.platter.controller.store.BlockSizes;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.units.Units;
import java.time.Duration;
import java.util.function.Supplier;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Converts options that have units. */
public final class Quantities {
    private Quantities() {}

    /** Bytes, such as 1GiB. */
    public static final class Size implements ITypeConverter<Long> {
        @Override
        public Long convert(String text) {
            return parse(() -> Units.parseBytes(text));
        }
    }

    /** Bytes that a block may have. */
    public static final class BlockSize implements ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            return parse(() -> BlockSizes.check(Units.parseBytes(text)));
        }
    }

    /** Bytes a second, such as 6Mbit/s. */
    public static final class Rate implements ITypeConverter<Long> {
        @Override
        public Long convert(String text) {
            return parse(() -> Units.parseRate(text));
        }
    }

    /** A duration, such as 90s. */
    public static final class Time implements ITypeConverter<Duration> {
        @Override
        public Duration convert(String text) {
            return parse(() -> Units.parseDuration(text));
        }
    }

    private static <T> T parse(Supplier<T> parser) {
        try {
            return parser.get();
        } catch (WrongCallException e) {
            throw new TypeConversionException(e.getMessage());
        }
    }
}
