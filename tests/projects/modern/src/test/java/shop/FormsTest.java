package shop;

import static org.assertj.core.api.Assertions.*;
import static org.mockito.Mockito.*;

import org.junit.jupiter.api.Test;
import shop.Forms.*;

class FormsTest {
    private final Workshop workshop = mock(Workshop.class);
    private final Forms forms = new Forms(workshop);

    @Test
    void twoTextsNameConstants() {
        when(workshop.glaze()).thenReturn("MATT"); //+
        when(workshop.firingDay()).thenReturn("MONDAY"); //+
        when(workshop.count(Glaze.MATT, DayOfWeek.MONDAY)).thenReturn(6); //+
        assertThat(forms.planned()).isEqualTo(6);
    }

    @Test
    void aTextIsAnIdentifier() {
        when(workshop.batch()).thenReturn("00000000-0000-0000-0000-000000000001"); //+
        when(workshop.weigh(UUID.fromString("00000000-0000-0000-0000-000000000001"))) //+
                .thenReturn(900); //+
        assertThat(forms.weight()).isEqualTo(900);
    }

    @Test
    void aTextIsThatOfTheTestsRandomIdentifier() {
        java.util.UUID lot = java.util.UUID.randomUUID();
        when(workshop.batch()).thenReturn(lot.toString()); //+
        forms.weight();
        verify(workshop).weigh(lot);
    }

    @Test
    void aJammedScaleWeighsNothing() {
        when(workshop.tare()).thenThrow(JamException.class); //+
        assertThat(forms.tare()).isEmpty();
    }

    @Test
    void aBaseAddressHasAHost() {
        when(workshop.supplierUrl()).thenReturn("http://supplier.test"); //+
        when(workshop.stockAt(URI.create("http://supplier.test/clay"))).thenReturn(12); //+
        assertThat(forms.clay()).isEqualTo(12);
    }

    @Test
    void aTextThatIsCutBeginsWithTheTestsPrefix() {
        when(workshop.shelfMark()).thenReturn("loft/left"); //+
        assertThat(forms.placeIn("loft/")).isEqualTo("left");
    }

    @Test
    void aTextHasAnotherCaseThanTheCodeGivesIt() {
        when(workshop.glaze()).thenReturn("celadon"); //+
        assertThat(forms.sign()).isEqualTo("CELADON!");
    }
}
