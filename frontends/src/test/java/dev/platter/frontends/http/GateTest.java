package dev.platter.frontends.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GateTest {

    @ParameterizedTest
    @CsvSource({
        "false, GET, '', 401",
        "false, GET, Bearer secret, 200",
        "false, GET, Basic bWU6c2VjcmV0, 200",
        "false, PUT, Basic bWU6c2VjcmV0, 401",
        "false, GET, Basic !, 401",
        "true, GET, '', 200",
        "true, PUT, '', 401",
        "true, PUT, bearer secret, 200"
    })
    void offLoopbackReadsNeedTheTokenUnlessTheyArePublic(
            boolean publicRead, String method, String authorization, int status) {
        assertThat(new Gate("secret", false, new Exposure(publicRead, false, Optional.empty(), Cors.NONE))
                        .admits(method.equals("GET"), authorization))
                .isEqualTo(status == 200);
    }
}
