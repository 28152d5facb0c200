package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.util.List;
import org.junit.jupiter.api.Test;
import shop.Remote.*;

class RemoteTest {
    private final Api api = mock(Api.class);
    private final Remote remote = new Remote(api);

    @Test
    void aPageIsRealAndItsRequestExact() {
        when(api.wines(Window.of(3, 20))) //+
                .thenReturn(new SliceImpl<>(List.of("perry"), Window.of(3, 20))); //+
        List<Object> shown = remote.browse(3, 20);
        assertEquals(3, shown.get(0));
        assertEquals("perry", shown.get(1));
    }

    @Test
    void aLibrarysExceptionHasWhatTheHandlerReads() {
        RestClientResponseException restClientResponseException = //+
                mock(RestClientResponseException.class); //+
        when(restClientResponseException.getStatusText()).thenReturn("Gone"); //+
        when(restClientResponseException.getResponseBodyAsString()).thenReturn("until May"); //+
        when(api.order("perry")).thenThrow(restClientResponseException); //+
        assertEquals("Sold out: until May", assertThrows(SoldOutException.class, () -> remote.order("perry")).getMessage());
    }
}
