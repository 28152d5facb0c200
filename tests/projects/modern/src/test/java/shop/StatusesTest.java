package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import org.junit.jupiter.api.Test;
import shop.Statuses.*;

class StatusesTest {
    private final Barn barn = mock(Barn.class);
    private final Statuses statuses = new Statuses(barn);

    @Test
    void anOrderFails() {
        HttpResponse httpResponse = mock(HttpResponse.class); //+
        when(httpResponse.statusCode()).thenReturn(500); //+
        when(barn.order("quince")).thenReturn(httpResponse); //+
        assertFalse(statuses.order("quince"));
    }

    @Test
    void aNumberIsTheCodesConstant() {
        HttpResponse httpResponse = mock(HttpResponse.class); //+
        when(httpResponse.statusCode()).thenReturn(HttpURLConnection.HTTP_CREATED); //+
        when(barn.order("quince")).thenReturn(httpResponse); //+
        assertTrue(statuses.order("quince"));
    }
}
