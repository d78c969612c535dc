package dev.platter.tools.cli;

import dev.platter.controller.array.NewArray;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.units.Units;
import java.time.Duration;
import java.util.function.Supplier;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Converts options that have units. */
final class Quantities {
    private Quantities() {}

    static final class Size implements ITypeConverter<Long> {
        @Override
        public Long convert(String text) {
            return parse(() -> Units.parseBytes(text));
        }
    }

    static final class BlockSize implements ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            return parse(() -> NewArray.checkBlockBytes(Units.parseBytes(text)));
        }
    }

    static final class Rate implements ITypeConverter<Long> {
        @Override
        public Long convert(String text) {
            return parse(() -> Units.parseRate(text));
        }
    }

    static final class Time implements ITypeConverter<Duration> {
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
