package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import com.google.gson.Gson;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import shop.FixtureFiles.*;

class FixtureFilesTest {
    private final Barn barn = mock(Barn.class);
    private final FixtureFiles fixtureFiles = new FixtureFiles(barn);
    private final Gson gson = new Gson();

    private static String readFixture(String name) throws IOException {
        try (InputStream file = FixtureFilesTest.class.getResourceAsStream("/leases/" + name)) {
            return new String(file.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    @Test
    void dataComesFromTheFileThatHasIt() throws IOException {
        when(barn.lease("hill")).thenReturn(gson.fromJson(readFixture("west.json"), Lease.class)); //+
        Lease lease = fixtureFiles.lease("hill");
        assertEquals("Jonas", lease.tenant());
        assertEquals(30, lease.years());
    }

    @Test
    void aFileIsOneOfTheTestResources() throws IOException {
        when(barn.getLeaseFile()).thenReturn("src/test/resources/leases/west.json"); //+
        assertTrue(fixtureFiles.isLeasedTo("Jonas"));
    }
}
