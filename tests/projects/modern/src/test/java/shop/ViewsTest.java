package shop;

import static org.assertj.core.api.Assertions.*;
import static org.mockito.Mockito.*;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.jsonPath;
import static org.springframework.test.web.servlet.setup.MockMvcBuilders.standaloneSetup;

import org.junit.jupiter.api.Test;
import shop.Views.*;

class ViewsTest {
    private final Workshop workshop = mock(Workshop.class);
    private final Views views = new Views(workshop);

    @Test
    void recordsAreComparedInOrder() {
        when(workshop.pots()) //+
                .thenReturn(List.of(new Pot(1L, "jug", 400), new Pot(2L, "bowl", 250))); //+
        assertThat(views.tags()).containsExactly(new Tag("a jug", 420), new Tag("a bowl", 270));
    }

    @Test
    void anExtractedPropertyIsSolved() {
        when(workshop.pots()).thenReturn(List.of(new Pot(1L, "jug", 1), new Pot(2L, "bowl", 2))); //+
        assertThat(views.tags()).extracting(Tag::text).containsExactly("a jug", "a bowl");
    }

    @Test
    void extractedTuplesAreSolved() {
        when(workshop.pots()).thenReturn(List.of(new Pot(1L, "jug", 400))); //+
        assertThat(views.tags()).extracting("text", "grams").containsExactly(tuple("a jug", 420));
    }

    @Test
    void twoJoinedListsShareTheirKeys() {
        when(workshop.prices()).thenReturn(List.of(new Price(0L, 900), new Price(1L, 450))); //+
        when(workshop.pots()).thenReturn(List.of(new Pot(0L, "jug", 1), new Pot(1L, "bowl", 2))); //+
        assertThat(views.offers()).containsExactly("jug for 900", "bowl for 450");
    }

    @Test
    void aFutureHoldsTheValue() {
        when(workshop.queue()).thenReturn(CompletableFuture.completedFuture(7)); //+
        assertThat(views.waitingMinutes()).isCompletedWithValue(105);
    }

    @Test
    void aJsonPathLeadsIntoAMap() throws Exception {
        when(workshop.totals()).thenReturn(Map.of("broken", 3)); //+
        standaloneSetup(views).build().perform(get("/totals")).andExpect(jsonPath("$.broken").value(3));
    }

    @Test
    void anEntityGetsTheFieldThatItsOwnMethodCompares() {
        Potter potter = new Potter(); //+
        potter.setStanding(Standing.BANNED); //+
        when(workshop.potter("Ada")).thenReturn(Optional.of(potter)); //+
        assertThat(views.greeting("Ada")).isEqualTo("keep out");
    }

    @org.junit.jupiter.api.Nested
    class Potters {
        private final Potter bannedPotter = new Potter();
        private final Potter notBannedPotter = new Potter();

        @Test
        void greetsANotBannedPotter() {
            when(workshop.potter("Ada")).thenReturn(Optional.of(notBannedPotter)); //+
            assertThat(views.greeting("Ada")).isEqualTo("welcome");
        }
    }
}
