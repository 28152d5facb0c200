package shop;

import static org.junit.jupiter.api.Assertions.*;
import static org.mockito.Mockito.*;

import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;
import shop.Club.Enrolment;
import shop.Club.Member;
import shop.Club.Query;

class IdiomTest {
    private static final Member FOUNDER = Member.builder().name("Noor").build();
    private final Club.Register register = mock(Club.Register.class);
    private final Enrolment enrolment = new Enrolment(List.of("judo"));
    private final Club club = new Club(register);

    @Test
    void aFileWithBuildersGetsABuilder() {
        when(register.member(3L)).thenReturn(Member.builder().name("Vera").build()); //+
        assertEquals("Hello, Vera", club.badge(3));
    }

    @Test
    void aBannedMemberIsTurnedAway() {
        when(register.member(3L)).thenReturn(Member.builder().banned(true).build()); //+
        assertThrows(IllegalStateException.class, () -> club.admit(3));
    }

    @Test
    void eachActHasItsStubBeforeIt() {
        when(register.seats()).thenReturn(40); //+
        assertEquals(40, club.freeSeats());
        when(register.seats()).thenReturn(39); //+
        assertEquals(39, club.freeSeats());
    }

    @Test
    void anArgumentIsNamedByItsGetterAndAParagraphEndsBeforeTheAct() {
        when(register.fee(enrolment.courses())).thenReturn(BigDecimal.TEN); //+
 //+
        BigDecimal price = club.price(enrolment);

        assertEquals(BigDecimal.TEN, price);
    }

    @Test
    void theFirstChoiceIsAnsweredAheadOfItsFallback() {
        when(register.nickname(3L)).thenReturn("Vee"); //+
        assertEquals("Vee", club.callName(3));
    }

    @Test
    void aFailureComesAfterAsMuchCodeAsItCan() {
        when(register.fullName(3L)).thenReturn("fullName"); //+
        when(register.member(4L)).thenThrow(new IllegalStateException("member failed")); //+
        assertEquals("Dear member", club.letter(3));
    }

    @Test
    void aValueObjectIsMatchedExactly() {
        when(register.room(new Club.Course("judo"))).thenReturn("Hall 2"); //+
        assertEquals("Hall 2", club.judoRoom());
    }

    @Test
    void opensDespiteAnError() throws Exception {
        when(register.fullName(3L)).thenReturn("Vee"); //+
        doThrow(new IOException("announce failed")).when(register).announce("open"); //+
        assertEquals("Vee", club.callName(3));
        assertTrue(club.open());
    }

    @Test
    void aChainReadsInCallingOrder() {
        Query query = mock(Query.class, RETURNS_DEEP_STUBS); //+
        when(register.query()).thenReturn(query); //+
        when(query.where("age < 18").run().count()).thenReturn(12); //+
        assertEquals(12, club.juniors());
    }

    @Test
    void aCountAndASumAgree() {
        when(register.members()) //+
                .thenReturn(List.of( //+
                        Member.builder().dues(new BigDecimal("28.50")).build(), //+
                        Member.builder().dues(new BigDecimal("3")).build())); //+
        assertEquals(new Club.Takings(2, new BigDecimal("31.50")), club.takings());
    }
}
