//! Every cost, weight and limit of the search, with its reason. They decide what is tried first, and how much is tried.
//! None decides whether a result is right: a run and the proof do.

/// Declares constants, each documented by its reason.
macro_rules! table {
    ($ty:ty: $($name:ident = $value:expr, $reason:literal;)*) => {
        $(#[doc = $reason] pub const $name: $ty = $value;)*
    };
}

/// How unlikely a value or a proposal is. Costs add up. Below 1 is a near certainty, 2 a fair guess, 4 a long shot, and
/// a negative cost is evidence in favour.
pub(crate) mod cost {
    /// Keeps a list in its order, without outweighing anything else.
    pub fn by_rank(rank: usize) -> f64 {
        0.1 * rank as f64
    }

    // The test's own values.
    table! { f64:
        IDLE_VARIABLE = 0.6, "A variable that nothing reads was declared for a stub.";
        NAMESAKE = 0.7, "A variable has the name of the property.";
        EXPECTED_OBJECT = 0.8, "An object that only oracles read is often passed through.";
        EXPECTED_SCALAR = 1.8, "An expected number or string is more often computed.";
        USED_OBJECT = 1.6, "A fitting type says much, even if the test uses the variable otherwise.";
        USED_SCALAR = 2.6, "A fitting `int` or `String` says little.";
        UNMENTIONED_OBJECT = 1.8, "A field that the test never names may serve other tests.";
        UNMENTIONED_SCALAR = 3.4, "The same, and its type says little.";
        LIKE_NAMED_OBJECT = -0.4, "A name like the method's breaks the tie between objects of one type.";
        LIKE_NAMED_SCALAR_SHARE = -0.7, "For a scalar the name is most of the evidence, so it takes off this share.";
        UNLIKELY_VARIABLE = 2.0, "It is null, or any object at all for a place of type `Object`.";
        LIST_ITEM = 0.2, "An item of the test's list comes just after a variable of its own.";
        OWN_OBJECT = 1.9, "An expression of the test fits by its type.";
        OWN_SCALAR = 2.8, "The test's literals are many, and mostly arguments.";
        ALL_OWN_ITEMS = 0.8, "Several idle objects of one type are meant for one collection.";
        FAMILY = 0.5, "Variables that are all named for a collection's items are those items.";
        PAIRED_FAMILIES = 0.8, "Keys and values with the same marks, as in `key1` and `value1`, are a map's entries.";
        ALL_OWN_STRINGS = 2.0, "Several idle strings seldom are.";
    }

    // What neighbouring tests do.
    table! { f64:
        SAME_CALL_PRECEDENT = 1.1, "A neighbour returns it from the same method.";
        DECODED_PRECEDENT = 1.7, "A neighbour decodes another type from a fixture in the same way.";
        LOCAL_PRECEDENT = 2.35, "A neighbour builds an object of the type; a plain constructor is shorter.";
        OTHER_CALL_PRECEDENT = 2.7, "A neighbour returns it from another method.";
        LATER_PRECEDENT = 0.05, "For each neighbour that is more like the test.";
        RELEVANT_RESOURCE = -0.3, "A fixture file that holds the expected values beats the neighbour's own.";
    }

    // New values.
    table! { f64:
        SAMPLE = 1.2, "A plain 1 or a word gets past most checks.";
        SAMPLE_AS_OBJECT = 1.7, "An `Object` is most often a string.";
        NUMBER_AS_OBJECT = 2.9, "Next a number.";
        BOOLEAN_AS_OBJECT = 3.3, "Least often a boolean.";
        CLASS_LITERAL = 2.0, "Any class of the bound is as good as another.";
        CODE_CONSTANT = 2.4, "The code compares with its named constants.";
        CODE_LITERAL = 3.8, "Its bare literals have many other uses.";
        CODE_PROSE = 5.5, "A literal with spaces is a message.";
        NOW = 3.4, "Few longs are times.";
        NOW_BY_NAME = 1.3, "Those that are named so are, and code compares them with its clock.";
        NULL = 5.0, "An unstubbed mock returns null anyway.";
        NULL_PART = 4.2, "As an argument it is a last way to build an object.";
        ENUM_CONSTANT = 1.2, "There are few, and one is right.";
        ENUM_CONSTANT_OF_THE_CODE = 0.6, "Of many, the code that ran names this one.";
        VALUE_CLASS = 1.5, "A date or a decimal needs no more than a sample.";
        PLAIN_CONSTRUCTOR = 2.0, "The shortest real object, which setters can complete.";
        HELPER = 2.1, "The test class's own way to make one.";
        HELPER_FOR_CONTENT = 1.3, "Bytes or items that a helper makes have a form that no guess would hit.";
        BUILDER = 2.15, "It can take any property later.";
        CONSTRUCTOR = 2.2, "It needs arguments now.";
        FACTORY = 2.3, "It may do more than build.";
        GOOD_RESULT = 1.85, "A factory such as `ok` is how a result of its type is written.";
        LATER_FACTORY = 0.3, "For each factory with a more usual name.";
        WITHER = 2.4, "A changed copy of one of the test's objects.";
        FILE_NAME = 1.0, "Code that opens two files fails alike until both exist, so a sample would lead nowhere.";
        FILE_AS_PATH = 2.2, "Most paths and locations are not of files.";
        FILE_ON_DISK = 0.5, "Code that reads test resources mostly does so from the classpath.";
        ANNOTATED_METHOD = 1.7, "Its author put it into the test's file to be looked at.";
        ANY_METHOD = 2.0, "Most code only reads the name or the annotations of a `Method`.";
        TEST_METHOD = 2.2, "It is the one that the test's author can annotate.";
        MOCK = 2.5, "It always works, but a real object reads better.";
        MOCKED_MAP = 4.0, "Only a map of very many entries is worth mocking.";
        OBJECT_CONSTANT = 2.6, "A constant of the class is usually a special case.";
        SUBTYPE = 1.0, "The type itself comes first.";
        NAMED_SUBTYPE = 0.2, "The code has a literal of this class, as if to test for it.";
        ARGUMENT_WEIGHT = 0.08, "Times the square of an argument's cost: one hard argument is worse than many easy.";
        ALL_ARGUMENTS = 2.0, "The most that arguments add, so that a long constructor is still tried.";
        CONTENT = 0.7, "A stream or bytes around a text, which comes after the test's own objects.";
        VOID_CONTAINER = 0.5, "A future of `Void` has only one useful value.";
        ONE_ITEM = 0.3, "One item is enough to enter a loop.";
        ONE_ENTRY = 1.0, "The key of an entry is a guess too.";
        EMPTY_MAP = 1.3, "It shows which keys the code looks for.";
        EMPTY = 1.4, "An empty container gets past a null.";
        EMPTY_AS_DEFAULT = 3.8, "Mockito returns this one anyway.";
    }
    /// False is the default already.
    pub const BOOLEANS: [(f64, bool); 2] = [(0.3, true), (1.0, false)];
    /// Small counts first, then the boundaries.
    pub const NUMBERS: [(f64, i64); 6] = [(SAMPLE, 1), (2.4, 2), (2.8, 3), (3.0, 0), (3.0, -1), (3.6, 100)];
    /// Strings that code parses or tests for.
    pub const STRINGS: [(f64, &str); 4] = [(3.2, "1"), (3.6, "true"), (3.6, ""), (4.0, "false")];

    // Exceptions.
    table! { f64:
        THROW = 5.0, "One test in ten has a stub that throws.";
        THROW_EXPECTED = 2.6, "The test expects an exception, though the code may make its own.";
        THROW_IN_TITLE = 1.6, "The test's name speaks of a failure.";
        THROW_HANDLED = 0.8, "The code has a catch clause for an exception that goes with the method.";
        THROW_DECLARED = 2.6, "The same, where the method declares it, and so the code had to catch it.";
        THROWING_GETTER = 2.5, "A getter of the test's own mock may be a query, but mostly stands for a field.";
        FAILED_FUTURE = 3.5, "The most that a throw costs where it is the only other way to end a future.";
        THROW_IN_LATER_ACT = -0.2, "The same calls worked for an earlier act, so one of them has to fail now.";
        MAPPED_TO_STATUS = 0.0, "Spring maps the exception to the very status that the test expects.";
        MAPPED_BY_HANDLER = 1.0, "The test expects an error's status, and a handler chooses one for the exception.";
        OWN_EXCEPTION = -0.5, "An exception in a variable of the test is there to be thrown.";
        NEIGHBOURS_EXCEPTION = 0.1, "A neighbour throws it from the same method; a declared one costs nothing.";
        EXPECTED_EXCEPTION = 0.4, "The test names its class.";
        RUNTIME_EXCEPTION = 0.8, "Any method can throw it.";
        CAUGHT_EXCEPTION = 1.2, "Some code that ran catches its class.";
        VAGUE_EXCEPTION = 1.0, "Authors seldom throw `Exception` itself.";
        EXCEPTION_IN_TITLE = -0.5, "Times the likeness of its class's name to the test's.";
    }

    // Writing a value that a run showed.
    table! { f64:
        WRAPPED = 0.2, "It is the one item of a container.";
        CONSTANT_BY_NAME = 0.3, "A text names a constant.";
        REBUILT_OBJECT = 0.6, "Its fields may not be all that it has.";
        PARSED = 0.9, "The code must convert it for this to work.";
        PRINTED = 1.0, "The same, from an enum or a value class.";
        CLOCK_OFFSET = 1.0, "A time near the present must be written as an offset.";
        COPY_OF_NAMED = 2.0, "The test has a name for it.";
    }

    // Constraints.
    table! { f64:
        DIFFERING_PART = 0.1, "A part comes just after the whole.";
        ONE_ABOVE = 0.1, "A bound is more often exclusive than not.";
        OPERANDS_OF_EXCEPTION = 0.2, "They are less exact than the oracle's own.";
        ONE_BELOW = 0.4, "The default of zero is below most bounds already.";
        AWAITED_ARGUMENT = 0.35, "A later `verify` names it, but the oracle that fails comes first.";
        FARTHER_CALL = 0.4, "For each call that is nearer to the verified one.";
        DIFFERING_SIZE = 0.5, "A size can be met in many ways.";
        COMPARISON = 0.5, "A branch of the code may not matter to the oracles.";
        EARLIER_COMPARISON = 0.03, "For each later one, since the last are nearest to the failure.";
        BESIDE_NULL = 1.5, "The run crashed on a mock's null, which is to be answered before any branch is turned.";
        EARLIEST_COMPARISON = 1.0, "The most that this adds.";
        EXPECTED_PART = 0.6, "A stub may supply a part of what is expected.";
        LOST_TRAIL = 0.6, "The compared value has no origin, and may be equal by chance.";
        PART_FOR_PART = 0.8, "Which actual part belongs to which expected one is unknown.";
        INDIRECT_COMPARISON = 1.0, "Changing the key or the pattern is the less usual way to meet a test.";
        EQUAL_BY_CHANCE = 1.0, "Nulls and booleans are everywhere.";
        TESTED_CLASS = -1.0, "The code asked for this very class.";
        EXPECTED_ELSEWHERE = 1.3, "The oracle's actual value did not come from this place.";
        ARGUMENT_OF_MISSING_CALL = 1.4, "The verified call was not made, perhaps for want of this argument.";
        MET_COMPARISON = 1.5, "It holds already, or a stub got past its test for null, so meeting it leads back.";
        SWAPPED_OPERANDS = 2.5, "Some authors pass the expected value second.";
    }

    // Which call to answer.
    table! { f64:
        CALL_BEFORE_CRASH = 0.35, "For each later call: a crash most likely follows from the last answer.";
        CALL_BEFORE_ORACLE = 0.08, "For each later call: a wrong result may follow from any.";
        EARLIEST_CALL = 2.0, "The most that this adds.";
        EARLIEST_STUBBED_CALL = 0.5, "The same for a call that has a stub, whose order says less.";
        STUBBED_BY_USER = -0.6, "The test stubs the method for other arguments.";
        STUBBED_BY_NEIGHBOUR = -0.3, "Other tests stub the method.";
        WORD_IN_TITLE = -0.25, "For each word of the method's name in the test's.";
        NEEDED_ANSWER = 1.0, "The most that the likeliest answer costs, to the call after which the code crashed.";
        OVERRIDE_SPY = 1.5, "A spy's real method is usually meant to run.";
        BESIDE_IDLE_STUB = 1.5, "The test has a stub for the method that no call has used yet.";
        OVERRIDE_STUB = 1.8, "The user's own stub is usually right.";
        OVERRIDE_SHARED_STUB = 2.5, "A repair can change that stub instead.";
    }

    // Reactions, and the rules on calls.
    table! { f64:
        RETURN_SELF = -0.5, "A method that returns its mock's type is usually fluent.";
        GET_SELF = 2.0, "A getter of that type is for another object, such as a parent.";
        RETURN_STORED = -0.2, "A mock that stores an object gives it back, or what the code put into it goes unchecked.";
        RETURN_CLEAN = 0.5, "A test's own data seldom needs the cleaning up that the method is named for.";
        RUN_FUNCTION = 0.0, "A method that takes a function and returns its result is meant to run it.";
        RUN_CALLBACK_WITH_ORACLE = 0.4, "The test cannot pass unless a callback runs.";
        RETURN_DEFAULT = 0.7, "The code is written to work with the default that it passes.";
        DO_NOTHING = 1.0, "The usual stub for a spy's void method.";
        FLUENT_LINK = 1.0, "One mock for a chain reads better than one for each link.";
        RETURN_ARGUMENT = 1.4, "A method that takes and returns one type often stores it.";
        RUN_CALLBACK = 1.8, "Many callbacks are only registered.";
        RETURN_LITERAL_ARGUMENT = 2.2, "For one call, the literal itself is plainer.";
        RUN_SHARED_FUNCTION = 3.0, "A function in a public constant is no part of the code under test, and has its own tests.";
        REAL_METHOD = 6.0, "It is rare, and runs code on an object without state.";
        END_ENDLESS_LOOP = -2.0, "The run looped on this answer.";
        END_LOOP = 0.5, "A sequence usually ends on an empty value.";
        SEQUENCE = 1.0, "Three tests in a hundred have one.";
        SEQUENCE_FOR_OTHER_ARGUMENTS = 2.0, "Calls that differ are better told apart by their arguments.";
        REFUSE_FIRST = 0.4, "A `verify` wants more calls, and a flag may say whether to try again.";
        THROW_FIRST = 0.8, "The same, for an exception.";
        DEFAULT_FIRST = 1.2, "The same, for a null, which more often ends the work.";
        FRESH = 0.0, "A second use of a stream is sure to fail.";
        EMPTY_CAPTOR = -1.0, "The run failed for want of a captured value.";
        FIXTURE_WITH_KEY = 0.1, "The test's own object has the key that the code asks for.";
        CHECKED_NAME = 0.4, "The call asks for the property that the failing oracle checks.";
        CHECKED_VALUE_WEIGHT = 0.3, "The name matters more than whether the value must be converted.";
        FILL_ARGUMENT = 1.0, "The default that an oracle found may have come from elsewhere.";
        SIGNAL = 0.8, "The test made a future, a latch or a list that nothing else can change.";
        FILL_SINK = 1.0, "A void method that is handed an empty stream or list may be meant to fill it.";
        FILL_BUFFER = 2.0, "A count alone is shorter, where the bytes do not matter.";
        COMPLETE_IDLE_FUTURE = 2.4, "It matters only once another stub returns that future.";
        ADVANCING_CLOCK = 0.9, "Before any one time for all acts, which would leave the clock standing.";
        COUNTERPARTS = -0.5, "The names say which answer goes with which argument, so it comes before one answer for all.";
        ANSWER_EACH = 0.5, "All the values are guessed at once.";
        REASSIGNED = 0.2, "The test gives a local a new value for the next act.";
        STUB_AGAIN = 0.5, "A sequence is tried first.";
        LATER_ACT = 0.6, "A stub for all acts is tried first.";
        BY_ARGUMENTS = 0.7, "One answer for all arguments is tried first.";
        SPLIT_BY_ARGUMENTS = 0.9, "The same, where that answer has helped.";
        ANSWER_ALL_OBJECTS = 1.4, "Only nulls stop a run.";
        ANSWER_ALL = 1.7, "Numbers and booleans also turn branches that were right.";
        OTHER_REACTION = 1.5, "Another value is tried first.";
        ONCE_MORE = 1.5, "Nothing says how often a loop should turn.";
        OTHER_CALL = 0.6, "The answer brought progress, and an oracle says that it went to the wrong item.";
        LEAVE_ONE_OUT = 0.5, "A `verify` says that one call too many was made.";
        NARROW = 2.0, "Few calls need the default.";
        COPY_NEIGHBOUR = 2.2, "It brings stubs that this test may not need.";
        LESS_ALIKE_NEIGHBOUR = 0.5, "For each neighbour that is more like the test.";
        NEIGHBOURS_ARGUMENTS = 0.2, "This test's arguments may differ.";
        CAPTOR = 3.5, "Nothing says that the captor is empty.";
        DROP = 4.0, "The stub was added because it helped.";
    }

    // The rules on values.
    table! { f64:
        ALL_PARTS = -0.6, "Each part was traced, and one run does what would take one for each.";
        JOINED_TEXT = -0.1, "A text with the wanted piece is more telling than the piece alone.";
        SOLVED = 0.0, "The computation was traced, so the result is exact.";
        ALIGNED_LONG = 0.1, "Long values are seldom found in a text by chance.";
        ALIGNED_ALL = 0.3, "Short ones may be.";
        ALIGNED_PIECE = 0.5, "The compared text may have been cut from this one.";
        ALIGNED_ONE = 0.6, "One value alone seldom explains the whole difference.";
        AMBIGUOUS_HOLDER = 0.15, "For each other place that holds the same value.";
        NEXT_CALL_ONLY = 0.7, "Changing the answer for all calls is tried first.";
        EVERYWHERE = 0.8, "Changing one place is tried first.";
        EXTRAPOLATED = 1.6, "It guesses at the computation.";
        EXTRAPOLATED_FOR_CODE = 2.6, "It also guesses that the branch matters.";
        JSON = 0.8, "A JSON parser failed.";
        JSON_AFTER_CATCH = 2.6, "The code swallowed an exception, perhaps a parser's.";
        JSON_ARRAY = 0.4, "Objects are more usual.";
        OWN_DOCUMENT = -0.3, "The test holds the object that the document is to become.";
        BOUND_DOCUMENT = -0.2, "The code names a class, to which its parser may bind.";
        MISSING_MEMBER = 0.2, "The code asked the document for this key.";
        WHOLE_DOCUMENT = 0.6, "The code may do more than bind the document to what is expected.";
        RETYPED_MEMBER = 1.0, "The key is there, and its value may be of the right kind already.";
        LONGER_LIST = 1.5, "It guesses that the string is split.";
        LIST_FOR_CALLS = 1.5, "Few calls are made once for each item of a string.";
        RARER_SEPARATOR = 0.8, "For each separator that is more usual.";
        SET_PROPERTY = 0.2, "The code read the property.";
        EARLIER_READ = 0.15, "For each later read, since the last are nearest to the failure.";
        EARLIEST_READ = 1.5, "The most that this adds.";
        SET_ALL = 1.2, "All the values are guessed at once.";
        ADDER = 2.2, "No getter shows that a collection inside an object is empty.";
        SETTER_WITHOUT_READS = 2.8, "Reads were not seen at all, so any property may matter.";
        UNREAD_SETTER = 4.0, "Other properties were read, and this one was not.";
        MUTATOR_VALUE_WEIGHT = 0.5, "Which mutator it is matters more than its value.";
        RECAST = -2.5, "The failure names the class.";
        EARLIER_ITEM = 0.8, "For each later item, since the code got past the earlier ones.";
        INDEXED_SIZE = -0.5, "The failure names the index.";
        COUNTED_SIZE = 0.6, "The count may be of something else.";
        VERIFIED_SIZE = 0.7, "The test verifies more calls, and the code may make one for each item.";
        NEXT_ROWS = 0.4, "The test has a second set of variables, which no row uses yet.";
        OTHER_ITEM = 1.6, "Nothing asks for another item.";
        ONE_MORE_ITEM = 2.2, "Nor for one like the last.";
        REVERSED = 2.8, "Order seldom matters.";
        UNASKED_KEY = 1.5, "The code may walk the map rather than look a key up.";
        ENTRY_VALUE_WEIGHT = 0.6, "The key matters more than its value.";
        REPLACE = 1.3, "Nothing points to this value.";
        REPLACE_PART = 1.9, "Nor to this part of one, and parts are many.";
        OTHER_RESOURCE = 1.0, "Fixtures in one folder have one format.";
        LESS_RELEVANT_RESOURCE = 0.2, "For each resource that holds more of what is expected.";
    }
    /// A product, a sum, a difference and a quotient, by how usual each is.
    pub const EXTRAPOLATIONS: [f64; 4] = [0.0, 0.1, 0.6, 1.0];
    /// Pairing a report's numbers from its start is right more often than from its end.
    pub const REPORT_FROM_EITHER_END: [f64; 2] = [-0.3, 0.3];

    // Repair.
    table! { f64:
        DROP_BROKEN_STUB = 0.5, "Mending it is better.";
        CHANGE_SOUND_STUB = 1.0, "The user wrote it so. Once more if it is shared, and once if it is not selected.";
        DROP_SOUND_STUB = 2.0, "Worse than changing it, and weighted alike.";
        KNOWN_RENAME = -0.2, "In place of a distance of names: another test of this request had the same repair.";
        OTHER_MOCK = 0.5, "A method moved to another collaborator.";
        OTHER_MOCK_AND_NAME = 3.0, "Two changes at once are rare.";
        ANSWERED_CALL = 1.5, "The call has a stub already.";
        NEW_VALUE = 2.5, "The user's value is lost.";
        RETARGET_ALL = -0.8, "Several close matches point to one change.";
        EACH_RETARGETED = -1.0, "And more so with each.";
        GATHERED_ARGUMENTS = -0.1, "The user's arguments, all inside one new object. Nothing is lost.";
        LOST_MATCHER = 0.25, "For each argument that none of the user's matchers fits.";
        CORRECTED_MATCHER = 0.3, "One literal in a matcher changes.";
        OPEN_VARARGS = 0.4, "The variable arguments are no longer checked.";
        DOUBTED_MATCHERS = 0.7, "Matchers that may still match are given up.";
        EXACT_VARARGS = 0.8, "All of the user's matchers are given up.";
        UNTYPED = 0.1, "Javac could not say whether it fits.";
        WIDENED = 0.3, "The same number in another type.";
        REWRAPPED = 0.5, "The same value in or out of a container.";
        IN_WRAPPER = 0.8, "The same value inside another class.";
        MOCKED_ANEW = 1.0, "The old mock's stubs must move too.";
        CONVERTED = 1.5, "A number as a text, or the reverse.";
        BUILDER_FOR_CONSTRUCTOR = 1.5, "The order of the builder's fields is a guess.";
        CHANGED_ARGUMENT = 1.0, "For each argument that is lost or invented.";
        OTHER_MEMBER_NAME = 3.0, "Times the distance of the names.";
        UNRELATED_VALUE = 5.0, "Nothing of the user's value is kept.";
    }
    /// A base and a weight on the distance of names. A stub that does not compile must move, however far.
    pub const MOVE_BROKEN_STUB: (f64, f64) = (-3.0, 2.0);
    /// One that is merely unused moves only to a call that resembles it.
    pub const MOVE_UNUSED_STUB: (f64, f64) = (-1.5, 3.0);

    // Scheduling.
    table! { f64:
        LAST_ACT_ONLY = 0.4, "One stub for all acts is shorter, and is tried first.";
        CROWDING = 0.04, "For each cheaper candidate of the same program, so that none has the search to itself.";
        FAILED_CHANGE = 0.9, "For each time that this very change got no further from another program.";
        FAILED_PLACE = 0.12, "For each time that this rule got no further at this place.";
        ALL_FAILURES = 3.0, "The most that either adds, so that the change is tried again in the end.";
        GUESS = 1.3, "From this cost on, nothing in the run points to a candidate.";
        UNDOING = 2.5, "A guess takes away a value that brought progress.";
        WORTH_REQUEUEING = 0.2, "A smaller rise in cost is not worth sorting a candidate in again.";
    }
}

/// What a run that failed is worth, in the units of costs.
pub(crate) mod merit {
    table! { f64:
        ORACLE = 3.5, "Each one met is the surest progress, and outweighs a fair guess.";
        STATEMENT = 1.5, "For each statement of the test that was passed.";
        AWAITED_CALL = 1.5, "For each verified call that was made, whether or not the test came to its `verify`.";
        AWAITED_ARGUMENTS = 1.0, "The same again, times the share of its arguments that are right.";
        RAN_TO_THE_END = 3.0, "Only strictness or a silent callback is left.";
        REACHED_AN_ORACLE = 1.0, "A wrong result is further than a crash.";
        STOPPED = -1.5, "Such runs are slow, and cover much code to no purpose.";
        NEW_CODE = 0.8, "Times the root of the new blocks, of which the first say most.";
        LOOKUP = 0.5, "For each key asked of a document: a chain of them is one block.";
        SILENT_CALLBACK = -2.0, "Its oracles did not run.";
        SWALLOWED_EXCEPTION = -1.0, "The code caught one that no stub threw, which is a dead end.";
        SIZE = -0.12, "For each part of the program, so that the shorter of two wins.";
        LARGE_SIZE = -0.03, "For each part beyond the usual size: a test that needs so many needs more.";
        RIGHT_PARTS = 0.7, "How much of an oracle's nearness is the share of its parts that are exactly right.";
        THROW = -0.5, "Times a throw's cost, since catch clauses are new code that is too easy to reach.";
        NEARER = 0.02, "So small a gain counts if it comes with new code, and is no detour in any case.";
        PROGRESS = 0.3, "A smaller gain is noise.";
        LEAP = 0.05, "In oracles: a run that is so much nearer than all before it counts as a discovery.";
        SETTLING = 0.45, "A value that gains this much has met an oracle, or an argument of one.";
        WORTH_WAITING = 3.2, "More time must gain nearly an oracle, since every later run pays for it.";
        DISCOVERY = 0.9, "A run that showed something new is followed before its equals.";
        ATTEMPT_AT_LEVEL = -0.015, "For each candidate run from as far in the test, so that a dead end is left.";
        UNFINISHED = -0.9, "For each crash in a row on a new way, off the merit of the program that it set out from.";
        DETOUR = -0.6, "For each change in a row that led to the program, and brought no merit and no discovery.";
        SHARE_IN_EXPLORING = 0.08, "While exploring, merit only breaks ties.";
        EXPLORE_DISCOVERY = 4.0, "While exploring, discoveries come first.";
        EXPLORED = -0.1, "While exploring, for each candidate taken and each element, so that turns go round.";
        KEEP_DISCOVERY = 50.0, "A full frontier drops discoveries last.";
    }
}

/// The scale of distances between values, from 0 to 1.
pub(crate) mod distance {
    table! { f64:
        NEAR = 0.9, "Values of one kind are nearer than values of two.";
        UNLIKE = 0.95, "Any value is nearer than null.";
        ALMOST_PASSED = 0.95, "An oracle that fails never counts as one that passed.";
        OTHER_UNIT = 0.7, "A number that is right but for its unit is most of the way there.";
        SAME_DIGITS = 1e-3, "How far from a power of ten the ratio of such numbers may be, in its logarithm.";
        VERIFIED_ARGUMENTS = 0.6, "A verification is mostly about its arguments.";
        VERIFIED_COUNT = 0.35, "With the count, this stays below a call that was never made.";
    }
}

pub(crate) mod limit {
    // How many alternatives a rule offers. Each is a run, and the likeliest come first.
    table! { usize:
        ALL_VALUES = 28, "For a call's first stub, on which all else builds.";
        MANY_VALUES = 20, "For the one call of a method that is still open.";
        SOME_VALUES = 8, "For a second choice of stub.";
        REPLACEMENTS = 7, "For a whole answer that nothing points to.";
        VALUES_PER_CALL = 6, "Where the calls are several.";
        PROPERTY_VALUES = 5, "Properties are many.";
        FEW_VALUES = 4, "Where the places multiply the values.";
        PART_VARIANTS = 2, "Where parts multiply each other.";
        VALUES_PER_THROW = 5, "Most stubs return.";
        EXCEPTIONS = 5, "A method declares few.";
        DISTINCT_CALLS = 6, "More calls of one method are a loop.";
        NARROWED_CALLS = 3, "The first calls decide the path.";
        RESTUBBED = 2, "For each, all the rules are asked again.";
        HOLDERS = 6, "A value that more places hold is a filler.";
        UNKNOWNS = 6, "Each number is solved for alone.";
        MUTATORS = 24, "A large entity has about so many setters.";
        RESOURCES = 12, "They are ranked by what they hold.";
        FIXTURE_FILES = 4, "For a value that was built: each is tried in several spellings.";
        FIXTURE_FOLDERS = 3, "A reader's names start at most two folders above the file, or else at the root.";
        PRECEDENT_RESOURCES = 4, "Each precedent is repeated for each.";
        PRECEDENTS = 8, "Neighbours repeat each other.";
        NEIGHBOURS_COPIED = 6, "Beyond these, tests are little alike.";
        NEIGHBOURS_HINTING = 8, "A hint costs no run.";
        TITLE_WORDS = 2, "Two shared words name the method.";
        CODE_CONSTANTS = 16, "The first code that ran is nearest to the test.";
        CREATORS = 4, "Of constructors, and of factories: each needs values for its parameters.";
        WITHERS = 5, "Each needs a value too.";
        SUBTYPES = 3, "Each has creators of its own.";
        MISSED_PROPERTIES = 4, "An object that insists on more would drown the test.";
        SHORT_CONSTRUCTOR = 6, "A reader cannot tell more arguments apart.";
        PARAMETERS = 16, "Nobody writes a longer call by hand.";
        RESOLUTIONS = 5, "Each way to mend a local is a root of the search.";
        CORRECTIONS = 6, "Pairs of literals multiply.";
        ACTUAL_PARTS = 3, "Each is paired with every expected part.";
        AWAITED_CALLS = 24, "Each is compared with every call of every run.";
        VERIFIED_CALLS = 3, "The nearest calls are those that were meant.";
    }
    /// How many values are kept at each depth of values inside values. There is no deeper one.
    pub const VALUES_BY_DEPTH: [usize; 4] = [ALL_VALUES, SOME_VALUES, FEW_VALUES, PART_VARIANTS];

    // The size of what is written and read.
    table! { usize:
        SHALLOW_DEPTH = 2, "Deeper values are fillers.";
        ITEMS = 12, "A longer collection is not written out.";
        SEQUENCE = 8, "Nor a longer sequence of reactions.";
        ACTS_OF_A_CLOCK = 3, "The times of two acts are solved for one by one.";
        LISTENER_METHODS = 4, "An interface of more void methods is a collaborator.";
        EVENT_METHODS = 8, "Unless they are named `on…`, and then up to so many.";
        SAMPLE_WORDS = 3, "Of a longer name, the last two words say what a value is.";
        TELLING_TEXT = 3, "A shorter text is found in others by chance.";
        COMPARED_CHARACTERS = 300, "The edit distance is quadratic.";
        SOLVED_TEXT = 20_000, "A text that is doubled in a loop has exponentially many pieces.";
        SPELLED_ARGUMENT = 100, "A longer string is output that no author would spell out.";
        NAMED_TEXT = 12, "A shorter argument reads as well as the getter that gave it.";
        REPEATED_TEXT = 30, "A shorter one reads as well as a local.";
        RUNS_OF_A_SPELLED_ARGUMENT = 3, "Enough to show most arguments that change from run to run.";
        VALUE_OBJECT_FIELDS = 3, "An id holds its text, and perhaps a form or two that are derived from it.";
        SPELLED_NUMBER = 12, "A longer number is a result that no author would spell out.";
        DECIMALS = 6, "A number that needs more was not chosen by a person.";
        SECANT_STEPS = 40, "A linear computation needs two, a quotient some tens.";
        CONSTANTS = 600, "Each request for values looks through them all.";
        CONSTRAINTS = 120, "So does each choice of a value.";
    }
    table! { i64:
        LISTED_ITEMS = 8, "A larger count is not of items in a string.";
        VARIED_NUMBER = 100, "A larger number was chosen for a reason.";
        ROUNDED_NUMBER = 100_000, "A smaller number reads well enough, and is more often meant exactly.";
        SAMPLE_LIMIT = 3, "One more than that many items is still a short list.";
        VARIANTS = 27, "More than a program has values of one kind.";
        WIDE_SPAN = 60_000, "A minute in milliseconds, and more in any larger unit.";
        DAYS_NEAR_THE_PRESENT = 400, "A bound that code counts from its clock is at most a year off, or whole years.";
        CLOCK_RATIO = 100, "A time in seconds is not an offset from the time in milliseconds.";
    }
    table! { f64:
        COMMON_NUMBER = 3.0, "A smaller number equals a variable by chance.";
        LIKE_NAME = 0.4, "Names that share this part of their words are about one thing.";
        NEAR_NAME = 0.33, "The distance of a name from its renamed form.";
        RELATED_NAME = 0.5, "The distance of two names that share a word.";
        ROOT_ERROR = 1e-9, "What floating point adds to a decimal computation, relative to its result.";
        LARGEST_ROOT_ERROR = 1e-3, "Times are large numbers, and must still be exact.";
    }

    // Scheduling.
    table! { usize:
        CANDIDATES = 160, "Of one program. The search moves on long before.";
        FRONTIER = 250, "Each program in it holds a run or its candidates in memory.";
        GREEDY_RUNS = 5, "Most steps forward take fewer runs; after these, exploring begins.";
        USUAL_SIZE = 12, "The parts of about six stubs.";
        NEW_BLOCKS = 400, "More new code is a library's worth, not progress.";
        SEEDS = 20, "A tenth of the population, so that evolution is not held to them.";

        REPEATS_AGAINST_CHANCE = 7, "A program that passes by an even chance then gets through once in 256 times.";
        WAITS_BEFORE_PATIENCE = 12, "After so many runs that waited in vain, the test may just be slow.";
        DIRECTED_TURN = 1500, "Runs without progress: a few seconds.";
        RUNS_AT_A_DEAD_END = 300, "Without progress: each call's likely answers, which may lead round it.";
        EVOLUTION_TURN = 5, "Generations: about as many runs.";
        BARREN_GENERATIONS = 40, "With the directed search spent, more have not been seen to help.";
    }
    /// After so many runs without progress the best program runs again, since it may have failed by chance.
    pub const RERUNS_OF_THE_BEST: [usize; 3] = [20, 21, 22];
    table! { u32:
        GREAT_PATIENCE = 8, "It makes a wait of two seconds, which most polling tests allow.";
        GREATEST_PATIENCE = 28, "It makes a wait of seven seconds, for a library that works off a queue every five.";
        SWALLOWED_EXCEPTIONS = 2, "More catch clauses say no more.";
    }

    // Strength. It is bounded by runs, so that one seed gives one result.
    table! { usize:
        FAULTS = 30, "About as many as a method under test has, at a few milliseconds each.";
        FAULTS_OF_A_SLOW_TEST = 4, "Enough to tell a test that checks nothing.";
        WAITS_IN_POLISHING = 3, "Each costs a quarter of a second, and the user could have a result already.";
        RIVALS = 3, "Avoiding one shortcut may lead to the next.";
        RUNS_FOR_A_RIVAL = 200, "Without progress. The honest way is longer than the shortcut.";
        RUNS_FOR_A_DOUBTFUL_RIVAL = 50, "The same, where the shortcut may well be what the author meant.";
        RUNS_FOR_A_NAMED_CALL = 20, "Without progress. Its answer needs a property or two to pass again.";
        RUNS_FOR_A_NAMED_FAILURE = 12, "Without progress. The test passed without the failure, so it needs little more.";
        RUNS_FOR_A_NAMED_EXCEPTION = 60, "Without progress. The name has its class, so the handler is worth stubbing too.";
        RUNS_FOR_A_NAMED_ANSWER = 40, "Without progress. The code behind the answer may need several more.";
        RUNS_FOR_SKIPPED_CODE = 25, "Without progress. Each check in that code needs an answer that meets it.";
        SKIPPED_PLACES = 2, "Each costs a search.";
        SKIPPED_BLOCKS = 2, "A single block is the other half of a choice between two values.";
        STUBS_FOR_SKIPPED_CODE = 7, "More would set up another test than the author began.";
        NOTICED_FAULTS = 2, "One is caught by any check that the code came to its end.";
        RUNS_FOR_AN_OPERAND = 6, "Solving backwards takes one or two.";
        RUNS_FOR_A_LOSER = 12, "Without progress. The new item differs from a good one in a property or two.";
        OTHER_KINDS = 3, "An item for each constant of a larger enum would drown the test.";
        CONDITIONS_AIMED_AT = 12, "Each is a run for every new item that passes.";
    }
    /// A test that takes longer sleeps or polls.
    pub const SLOW_RUN_MICROS: u64 = 300_000;
    /// Once the runs of polishing have taken so long, it begins no more searches, and leaves its time to the passes that
    /// every edit needs.
    pub const POLISHING_MICROS: u64 = 6_000_000;

    // Polishing. Each is a number of runs that every solved test may pay.
    table! { usize:
        POLISHING_RUNS = 200, "Of one pass: four for each element of the largest program.";
        READY_VALUES = 5, "For each object that took several statements.";
        IDLE_VARIABLE_RUNS = 8, "For each variable that is still idle.";
        HABIT_RUNS = 12, "For the stubs that neighbours have and the test passes without.";
        NEIGHBOURS_ASKED = 5, "A majority of these makes a habit.";
        VERIFICATIONS_COPIED = 4, "For a stub's matchers.";
        NEIGHBOURS_MATCHERS = 3, "For each argument.";
        REVIVALS = 4, "For each stub that does not compile and that the test passes without.";
        LINKS_OF_A_CHAIN = 2, "A single link is as short as a default answer, and plainer.";
        STRICTNESS_STUBS = 8, "Stubs that only keep strict stubs content; more would drown the test.";
        STRICTNESS_ROUNDS = 4, "Mockito reports refused stubs a few at a time.";
    }
}

/// Evolution. The first five are the paper's.
pub(crate) mod paper {
    table! { usize:
        POPULATION = 200, "As in the paper.";
        MAX_GENERATIONS = 400, "As in the paper.";
        ELITE = POPULATION / 100, "As in the paper.";
    }
    /// For assertion status, exercise coverage and stub utilisation, as in the paper.
    pub const WEIGHTS: [f64; 3] = [4.0, 2.0, 1.0];
    table! { f64:
        UTILISATION_SCALE = 10.0, "It spreads the count of used stubs over the steep part of tanh.";
        EVEN_CHANCE = 0.5, "Where nothing speaks for either side.";
        THROW_CHANCE = 0.1, "One test in ten has a stub that throws.";
        EXACT_ARGUMENT_CHANCE = 0.15, "A guessed argument seldom matches.";
        REMOVE_LETTER_CHANCE = 2.0 / 3.0, "It makes inserting, removing and replacing equally likely.";
    }
    table! { u32:
        FIRST_STUBS = 3, "Few tests have more.";
        STEP_DIGITS = 4, "A number moves by up to 1, 10, 100 or 1,000.";
    }
}
