package dev.platter.devices.json;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Turns records into JSON trees and back, by their components' names. Jackson's mapper would do that too, but is slow
 * to start. An empty {@link Optional} is left out, and an enum goes by its {@code toString}.
 */
public final class RecordJson {
    /** Marks an optional record whose fields stand among its owner's. It is there if its first field is. */
    @Retention(RetentionPolicy.RUNTIME)
    @Target(ElementType.RECORD_COMPONENT)
    public @interface Inline {}

    /** Gives a component a field name that Java does not allow. */
    @Retention(RetentionPolicy.RUNTIME)
    @Target(ElementType.RECORD_COMPONENT)
    public @interface Named {
        String value();
    }

    private static final Map<Type, Function<JsonNode, Object>> READERS = Map.of(
            boolean.class, JsonNode::asBoolean,
            Boolean.class, JsonNode::asBoolean,
            int.class, JsonNode::asInt,
            long.class, JsonNode::asLong,
            Long.class, JsonNode::asLong,
            double.class, json -> json.asDouble(Double.NaN),
            Double.class, json -> json.asDouble(Double.NaN),
            Instant.class, json -> Instant.parse(json.asText()));

    private static final ClassValue<List<RecordComponent>> COMPONENTS = new ClassValue<>() {
        @Override
        protected List<RecordComponent> computeValue(Class<?> type) {
            return List.of(type.getRecordComponents());
        }
    };

    private RecordJson() {}

    public static ObjectNode of(Record value) {
        ObjectNode json = Json.object();
        for (RecordComponent component : COMPONENTS.get(value.getClass())) {
            Object field = reflect(
                            () -> Optional.ofNullable(component.getAccessor().invoke(value)))
                    .orElse(null);
            if (!(field instanceof Optional<?> optional)) {
                json.set(nameOf(component), write(field));
            } else if (optional.isPresent() && component.isAnnotationPresent(Inline.class)) {
                json.setAll(of((Record) optional.get()));
            } else if (optional.isPresent()) {
                json.set(nameOf(component), write(optional.get()));
            }
        }
        return json;
    }

    /** Fields that the record lacks are passed over. The JSON must be Platter's own, since nothing is checked. */
    public static <T> T read(JsonNode json, Class<T> type) {
        List<RecordComponent> components = COMPONENTS.get(type);
        Object[] values = components.stream()
                .map(component -> component.isAnnotationPresent(Inline.class)
                        ? readInline(json, (Class<?>) argumentOf(component.getGenericType()))
                        : readValue(json.path(nameOf(component)), component.getGenericType()))
                .toArray();
        return reflect(() -> type.getDeclaredConstructor(
                        components.stream().map(RecordComponent::getType).toArray(Class<?>[]::new))
                .newInstance(values));
    }

    private static JsonNode write(@Nullable Object value) {
        JsonNodeFactory nodes = JsonNodeFactory.instance;
        return switch (value) {
            case null -> nodes.nullNode();
            case Record inner -> of(inner);
            case List<?> items ->
                nodes.arrayNode().addAll(items.stream().map(RecordJson::write).toList());
            case Boolean flag -> nodes.booleanNode(flag);
            case Double number -> nodes.numberNode(number);
            case Number whole -> nodes.numberNode(whole.longValue());
            default -> nodes.textNode(value.toString());
        };
    }

    private static Optional<?> readInline(JsonNode json, Class<?> type) {
        return json.has(COMPONENTS.get(type).getFirst().getName()) ? Optional.of(read(json, type)) : Optional.empty();
    }

    private static @Nullable Object readValue(JsonNode json, Type type) {
        if (type instanceof ParameterizedType generic && generic.getRawType() == Optional.class) {
            return json.isMissingNode() ? Optional.empty() : Optional.ofNullable(readValue(json, argumentOf(type)));
        }
        if (type instanceof Class<?> plain) {
            return readPlain(json, plain);
        }
        return json.valueStream().map(item -> readValue(item, argumentOf(type))).toList();
    }

    private static @Nullable Object readPlain(JsonNode json, Class<?> type) {
        if (type.isRecord()) {
            return read(json, type);
        }
        if (type.isEnum()) {
            return Arrays.stream(type.getEnumConstants())
                    .filter(constant -> constant.toString().equals(json.asText()))
                    .findFirst()
                    .orElseThrow();
        }
        return type == String.class
                ? json.textValue()
                : requireNonNull(READERS.get(type), type.getName()).apply(json);
    }

    private static String nameOf(RecordComponent component) {
        Named named = component.getAnnotation(Named.class);
        return named == null ? component.getName() : named.value();
    }

    private static Type argumentOf(Type generic) {
        return ((ParameterizedType) generic).getActualTypeArguments()[0];
    }

    private interface Reflection<T> {
        T run() throws ReflectiveOperationException;
    }

    private static <T> T reflect(Reflection<T> call) {
        try {
            return call.run();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("a record that goes into JSON must be public", e);
        }
    }
}
