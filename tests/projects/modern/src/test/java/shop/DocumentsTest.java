package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import org.junit.jupiter.api.Test;
import shop.Documents.*;

class DocumentsTest {
    private final Workshop workshop = mock(Workshop.class);
    private final Documents documents = new Documents(workshop);

    @Test
    void aDocumentBindsToAMap() {
        when(workshop.prices()).thenReturn("{\"vase\":45}"); //+
        int price = documents.prices().get("vase");
        assertEquals(45, price);
    }

    @Test
    void anExpectedDocumentIsComparedPartByPart() {
        when(workshop.firings()).thenReturn(new long[] {40L, 11L, 73L}); //+
        when(workshop.owner()).thenReturn("Mina"); //+
        assertEquals("{\"firings\":[40,11,73],\"owner\":\"Mina\"}", documents.leaflet());
    }
}
