package dev.platter.controller.catalog;

import static java.util.Objects.requireNonNull;

import dev.platter.devices.PlatterException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqlite.JDBC;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;

/** One SQLite connection, with its statements prepared once. Calls from several threads take turns. */
public final class Database implements AutoCloseable {
    /** Makes a value of the current row. */
    public interface Row<T> {
        T read(ResultSet row) throws SQLException;
    }

    private static final int BUSY_TIMEOUT_MILLIS = 30_000;

    private final Path file;
    private final Connection connection;
    private final Map<String, PreparedStatement> statements = new HashMap<>();
    private final Map<String, String> inserts = new HashMap<>();
    private boolean inTransaction;
    private volatile long syncs;

    Database(Path file) {
        this.file = file;
        SQLiteConfig config = new SQLiteConfig();
        config.setBusyTimeout(BUSY_TIMEOUT_MILLIS);
        config.setGetGeneratedKeys(false);
        Path absolute = file.toAbsolutePath();
        // A write-ahead log needs files beside the catalog, which a reader without write access cannot make.
        boolean frozen =
                !Files.isWritable(requireNonNull(absolute.getParent())) && !Files.exists(Path.of(absolute + "-wal"));
        try {
            connection = JDBC.createConnection(
                    "jdbc:sqlite:" + absolute.toUri() + (frozen ? "?immutable=1" : ""), config.toProperties());
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    /** Runs the work as one transaction, or as part of the one under way. A power cut may undo it, but only whole. */
    public synchronized <T> T transaction(Supplier<T> work) {
        if (inTransaction) {
            return work.get();
        }
        update("BEGIN IMMEDIATE");
        inTransaction = true;
        try {
            T result = work.get();
            update("COMMIT");
            return result;
        } catch (RuntimeException | Error e) {
            try {
                update("ROLLBACK");
            } catch (PlatterException alreadyRolledBack) {
                e.addSuppressed(alreadyRolledBack);
            }
            throw e;
        } finally {
            inTransaction = false;
        }
    }

    /** A transaction that is on stable storage when this returns, and so are all before it. */
    public synchronized <T> T durableTransaction(Supplier<T> work) {
        if (inTransaction) {
            return work.get();
        }
        script("PRAGMA synchronous = FULL");
        try {
            T result = transaction(work);
            syncs = syncs + 1;
            return result;
        } finally {
            script("PRAGMA synchronous = NORMAL");
        }
    }

    /** Within a transaction: runs the work, and undoes only that if it fails. Its failure is returned. */
    public synchronized Optional<RuntimeException> attempt(Runnable work) {
        update("SAVEPOINT attempt");
        RuntimeException failure = null;
        try {
            work.run();
        } catch (RuntimeException e) {
            failure = e;
            undo(e);
        }
        update("RELEASE attempt");
        return Optional.ofNullable(failure);
    }

    /** How many durable transactions it has made. */
    public long syncs() {
        return syncs;
    }

    public synchronized void script(String sql) {
        try (Statement statement = connection.createStatement()) {
            statement.executeUpdate(sql);
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    /** Returns the number of rows changed. */
    public synchronized int update(String sql, @Nullable Object... arguments) {
        try {
            return bind(sql, arguments).executeUpdate();
        } catch (SQLException e) {
            statements.remove(sql);
            throw failure(e);
        }
    }

    /** Adds a row that has a value for each column. */
    public synchronized void insert(String table, @Nullable Object... values) {
        update(
                inserts.computeIfAbsent(
                        table + values.length,
                        _ -> "INSERT INTO " + table + " VALUES (?" + ", ?".repeat(values.length - 1) + ")"),
                values);
    }

    public synchronized <T> List<T> list(String sql, Row<T> row, Object... arguments) {
        try (ResultSet rows = bind(sql, arguments).executeQuery()) {
            List<T> found = new ArrayList<>();
            while (rows.next()) {
                found.add(row.read(rows));
            }
            return found;
        } catch (SQLException e) {
            statements.remove(sql);
            throw failure(e);
        }
    }

    public <T> Optional<T> first(String sql, Row<T> row, Object... arguments) {
        return list(sql, row, arguments).stream().findFirst();
    }

    public long number(String sql, Object... arguments) {
        return first(sql, row -> row.getLong(1), arguments).orElse(0L);
    }

    @Override
    public synchronized void close() {
        try {
            connection.close();
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    /** SQLite gives up the whole transaction on some failures, and those then end all the work. */
    private void undo(RuntimeException cause) {
        try {
            update("ROLLBACK TO attempt");
        } catch (PlatterException e) {
            cause.addSuppressed(e);
            throw cause;
        }
    }

    private PreparedStatement bind(String sql, @Nullable Object[] arguments) throws SQLException {
        PreparedStatement statement = statements.get(sql);
        if (statement == null) {
            statement = connection.prepareStatement(sql);
            statements.put(sql, statement);
        }
        for (int index = 0; index < arguments.length; index++) {
            statement.setObject(index + 1, arguments[index]);
        }
        return statement;
    }

    private PlatterException failure(SQLException e) {
        String problem = switch (SQLiteErrorCode.getErrorCode(e.getErrorCode() & 0xFF)) {
            case SQLITE_FULL -> "cannot grow; free some room on the file system that holds it";
            case SQLITE_CORRUPT, SQLITE_NOTADB -> "is damaged; make it anew with 'platter array import'";
            case SQLITE_READONLY, SQLITE_CANTOPEN, SQLITE_PERM ->
                "cannot be opened; check the permissions of the array's directory";
            default -> "failed with " + e.getMessage();
        };
        return new PlatterException("The catalog " + file + " " + problem + ".", e);
    }
}
