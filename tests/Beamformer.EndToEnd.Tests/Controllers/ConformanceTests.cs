using static Beamformer.EndToEnd.Tests.Controllers.ProtocolClient;

namespace Beamformer.EndToEnd.Tests.Controllers;

/// <summary>What docs/controller-protocol.md asks of any controller. Each test gets one that has just been powered up.</summary>
public abstract class ConformanceTests : IAsyncLifetime
{
    private static readonly byte[] Word = Hex("20 00 16 28");
    private static readonly byte[] Held = Hex("02 00 04 00 00 02 00 16 28 01 00");
    private static readonly byte[] Quiet = Hex("01 00");

    private protected ProtocolClient Client { get; set; } = null!;

    private protected Stack<IDisposable> Owned { get; } = new();

    public abstract ValueTask InitializeAsync();

    public ValueTask DisposeAsync()
    {
        while (Owned.TryPop(out var owned))
        {
            owned.Dispose();
        }

        GC.SuppressFinalize(this);
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task The_example_on_the_page_holds_byte_for_byte()
    {
        // One write, so that a stall of this test cannot trip the example's watchdog.
        Client.Write(Hex("00 04 02 01 01 04 40 42 0F 07 F4 01 AA A9 71 4E 00" + "00 04 03 02 02 01 02 20 07 16 28 2C 8C 21 83 00"));
        Assert.Equal(Hex("00 03 82 01 04 40 42 0F 05 5C EA 2B 26 00"), await Client.Read(14));
        Assert.Equal(Hex("00 03 83 02 05 49 1E 04 2E 00"), await Client.Read(10));
    }

    [Fact]
    public async Task Until_it_is_configured_it_only_says_what_it_is()
    {
        var hello = await Client.Ok(Command.Hello, 1, 2, 3);
        Assert.Equal(1, hello[0]);
        Assert.InRange(hello.Length, 11, 35);
        Assert.All(hello[11..], letter => Assert.InRange(letter, 32, 126));
        Assert.True((await Client.Limits()).PayloadBytes >= 64);
        Assert.Equal(Status.NothingToRun, await Client.Try(Command.Safe));

        // The version, the mode, the clock, and two wrong lengths.
        foreach (
            var bad in new[]
            {
                "02 00 40420F00 0000",
                "01 04 40420F00 0000",
                "01 00 00000000 0000",
                "01 00 40420F00 00",
                "01 00 40420F00 000000",
            }
        )
        {
            Assert.Equal(Status.BadArguments, await Client.Try(Command.Configure, Hex(bad)));
        }

        await AssertNoSession(Status.NotConfigured);
        Assert.InRange(await Client.Configure(clockHz: 3_000_000), 1u, 3_000_000u);
        Assert.Equal((0u, 0u, 0), await Client.Report());
    }

    [Fact]
    public async Task Bad_frames_and_echoes_are_dropped_in_silence()
    {
        var longest = (await Client.Limits()).PayloadBytes;
        var good = Frame([1, 200]);
        byte[][] dropped =
        [
            [0, 0, 0],
            Frame([]),
            Frame([1]),
            Frame([0x81, 201, 0]),
            good[..^2],
            [.. good[..^2], (byte)(good[^2] ^ 1), 0],
            [.. good[..^1], 5, 0],
            Frame([1, 202, .. new byte[longest - 1]]),
            [.. Enumerable.Repeat((byte)0xFF, 1000)],
        ];
        foreach (var wire in dropped)
        {
            Client.Write(wire);
            Assert.Equal(Status.Done, await Client.Try(Command.Hello));
        }

        // Around the longest COBS piece, with and without the CRC in it, and at the longest payload.
        foreach (var length in Enumerable.Range(248, 9).Append(longest).Where(length => length <= longest))
        {
            Assert.Equal(Status.Done, await Client.Try(Command.Hello, [.. Enumerable.Repeat((byte)0xA5, length - 2)]));
            Assert.Equal(Status.Done, await Client.Try(Command.Hello, new byte[length - 2]));
        }
    }

    [Fact]
    public async Task Bad_arguments_and_bad_programs_are_refused()
    {
        await Client.Configure();
        var limits = await Client.Limits();
        (Command, byte[])[] requests =
        [
            (Command.Load, [2, 0]),
            (Command.Load, [5, 0, 0]),
            (Command.Load, [2, 1, 0]),
            (Command.Commit, [0]),
            (Command.Status, [0]),
            (Command.Safe, [0]),
            (Command.Clear, [0]),
            (Command.Recall, [0]),
            (Command.Recall, [0, 0]),
            (Command.Transfer, [0]),
            (Command.Transfer, new byte[34]),
            (Command.Transfer, [limits.Selects, 1]),
        ];
        foreach (var (command, arguments) in requests)
        {
            Assert.Equal((command, Status.BadArguments), (command, await Client.Try(command, arguments)));
        }

        byte[][] steps =
        [
            [5],
            [15, 0],
            [0],
            [0, 0, 1],
            [0, 0, 0, 0],
            [0, 0, 2, 0, 1],
            [0, 0, 0xFF, 0xFF, 1],
            [0, 0, 0xFC, 0xFF],
            [1],
            [4, 4],
            [0x10],
            [0x21, 0, 1, 2, 3],
            [0, limits.Selects, 1, 0, 1],
            [0x10, limits.Selects, 1],
            [1, limits.Pins],
            [2, limits.Pins],
            [3, limits.Pins],
        ];
        foreach (var step in steps)
        {
            foreach (var action in Enum.GetValues<LoadAction>()[1..])
            {
                Assert.Equal(Status.BadProgram, await Client.Load(action, [.. Word, .. step]));
            }
        }

        Assert.Equal((0u, 0u, 0), await Client.Report());
        Assert.Single(await Client.Ok(Command.Transfer, 0, 1));
        Assert.Equal(32, (await Client.Ok(Command.Transfer, new byte[33])).Length);
    }

    [Fact]
    public async Task A_program_comes_in_ordered_pieces_up_to_the_stated_size()
    {
        await Client.Configure();
        Assert.Equal(Status.Done, await Client.Load(LoadAction.More, Word[..1]));
        Assert.Equal(Status.NothingToRun, await Client.Try(Command.Commit));
        Assert.Equal(Status.Done, await Client.Load(LoadAction.Run, Word[1..], offset: 1));
        Assert.Equal(Crc(Word), (await Client.Report()).LastCrc);
        Assert.Equal(Status.BadArguments, await Client.Load(LoadAction.Run, Word, offset: 4));

        Assert.Equal(Status.Done, await Client.Load(LoadAction.More, Word));
        Assert.Equal(Status.BadArguments, await Client.Load(LoadAction.Run, Word, offset: 3));
        Assert.Equal(Status.BadArguments, await Client.Load(LoadAction.Run, Word, offset: 4));

        var longest = WriteTaking((await Client.Limits()).ProgramBytes);
        Assert.Equal(Status.TooLarge, await Client.LoadInPieces(LoadAction.Run, [.. longest, 4]));
        Assert.Equal(Status.Done, await Client.LoadInPieces(LoadAction.Run, longest));
        Assert.Equal(Crc(longest), (await Client.Report()).LastCrc);
        Assert.Equal(Status.Done, await Client.Load(LoadAction.Run, []));
        Assert.Equal(0u, (await Client.Report()).LastCrc);
    }

    [Fact]
    public async Task A_staged_program_is_committed_once_unless_something_drops_it()
    {
        await Client.Configure();
        Assert.Equal(Status.Done, await Client.Load(LoadAction.Append, Word));
        Assert.Equal(Status.Done, await Client.Load(LoadAction.Stage, Held));
        await Client.Ok(Command.Hello);
        await Client.Ok(Command.Transfer, 0, 0x16, 0x28);
        Assert.Equal(Status.BadArguments, await Client.Try(Command.Recall, 9, 0));
        Assert.Equal(0u, (await Client.Report()).LastCrc);
        await Client.Ok(Command.Commit);
        Assert.Equal(Crc(Held), (await Client.Report()).LastCrc);
        Assert.Equal(Status.NothingToRun, await Client.Try(Command.Commit));

        Func<Task>[] drops =
        [
            () => Client.Try(Command.Safe),
            () => Client.Load(LoadAction.KeepSafe, Quiet),
            () => Client.Ok(Command.Safe),
            () => Client.Ok(Command.Recall, 0, 0),
            () => Client.Load(LoadAction.More, Word),
            () => Client.Load(LoadAction.Run, Word, Held.Length),
            () => Client.Try(Command.Load),
            () => Client.Configure(),
        ];
        foreach (var (index, drop) in drops.Index())
        {
            Assert.Equal(Status.Done, await Client.Load(LoadAction.Stage, Held));
            await drop();
            Assert.Equal((index, Status.NothingToRun), (index, await Client.Try(Command.Commit)));
        }
    }

    [Fact]
    public async Task Requests_that_run_no_program_keep_one_that_is_unfinished_or_staged()
    {
        await Client.Configure();
        Func<Task>[] keeps =
        [
            () => Client.Ok(Command.Hello),
            () => Client.Ok(Command.Transfer, 0, 0x16),
            () => Client.Ok(Command.Status),
            () => Client.Ok(Command.Clear),
            async () => Assert.Equal(Status.BadArguments, await Client.Try(Command.Configure, Hex("01 04 40420F00 0000"))),
        ];
        foreach (var (index, keep) in keeps.Index())
        {
            Assert.Equal(Status.Done, await Client.Load(LoadAction.More, Held[..3]));
            await keep();
            Assert.Equal((index, Status.Done), (index, await Client.Load(LoadAction.Stage, Held[3..], offset: 3)));
            await keep();
            Assert.Equal((index, Status.Done), (index, await Client.Try(Command.Commit)));
        }
    }

    [Fact]
    public async Task Configuring_again_in_any_mode_drops_what_was_loaded_and_runs_nothing()
    {
        await Client.Configure();
        await Client.Load(LoadAction.KeepSafe, Quiet);
        await Client.Load(LoadAction.Run, Word);
        for (byte mode = 0; mode < 4; mode++)
        {
            await Client.Load(LoadAction.Append, Word);
            await Client.Load(LoadAction.More, Word);
            await Client.Configure(mode: mode);
            Assert.Equal((Crc(Word), Crc(Quiet), 0), await Client.Report());
            Assert.Equal(Status.BadArguments, await Client.Load(LoadAction.Run, Word, offset: Word.Length));
        }
    }

    [Fact]
    public async Task A_load_is_judged_by_its_arguments_then_its_size_then_its_steps_and_last_the_tables_room()
    {
        await Client.Configure();
        var limits = await Client.Limits();
        var full = WriteTaking(limits.ProgramBytes);
        byte[] badStep = [5];
        (LoadAction Action, int Offset, Status Expected)[] overflows =
        [
            ((LoadAction)5, full.Length, Status.BadArguments),
            (LoadAction.Run, full.Length + 1, Status.BadArguments),
            (LoadAction.Run, full.Length, Status.TooLarge),
        ];
        foreach (var (action, offset, expected) in overflows)
        {
            Assert.Equal(Status.Done, await Client.LoadInPieces(LoadAction.More, full));
            Assert.Equal(expected, await Client.Load(action, badStep, offset));
        }

        await FillTable();
        Assert.Equal(Status.BadProgram, await Client.Load(LoadAction.Append, badStep));
        Assert.Equal(Status.TooLarge, await Client.Load(LoadAction.Append, Word));
    }

    [Theory]
    [InlineData(0x10, 3)]
    [InlineData(0x1F, 18)]
    [InlineData(0x32, 11)]
    [InlineData(0xFF, 242)]
    public async Task A_run_of_words_takes_two_bytes_and_its_words(byte code, int stepBytes)
    {
        await Client.Configure();

        // No step starts with 05, so a byte too many is as bad as one too few.
        byte[] step = [code, 0, .. Enumerable.Repeat((byte)5, stepBytes - 2)];
        Assert.Equal(Status.Done, await Client.LoadInPieces(LoadAction.Run, step));
        Assert.Equal(Status.BadProgram, await Client.LoadInPieces(LoadAction.Run, step[..^1]));
        Assert.Equal(Status.BadProgram, await Client.LoadInPieces(LoadAction.Run, [.. step, 5]));
    }

    [Fact]
    public async Task A_repeat_gets_the_same_reply_and_does_nothing_else()
    {
        await Client.Configure();
        var append = Client.NewRequest(Command.Load, [4, 0, 0, .. Word]);
        Assert.Equal(Status.Done, (await Client.Exchange(append)).Status);
        Assert.Equal(Status.Done, (await Client.Exchange(append)).Status);
        Assert.Equal(1, (await Client.Report()).Entries);

        await Client.Load(LoadAction.Stage, Held);
        var commit = Client.NewRequest(Command.Commit);
        Assert.Equal(Status.Done, (await Client.Exchange(commit)).Status);
        Assert.Equal(Status.Done, (await Client.Exchange(commit)).Status);
        await Client.Ok(Command.Hello);
        Assert.Equal(Status.NothingToRun, (await Client.Exchange(commit)).Status);
    }

    [Fact]
    public async Task The_table_holds_what_was_promised_and_only_the_safe_program_outlives_a_session()
    {
        await Client.Configure();
        await Client.Load(LoadAction.KeepSafe, Quiet);
        await Client.Load(LoadAction.Append, Word);
        await Client.Load(LoadAction.Append, Held);
        Assert.Equal((0u, Crc(Quiet), 2), await Client.Report());
        await Client.Ok(Command.Recall, 1, 0);
        Assert.Equal(Crc(Held), (await Client.Report()).LastCrc);
        await Client.Ok(Command.Recall, 0, 0);
        await Client.Ok(Command.Clear);
        Assert.Equal((Crc(Word), Crc(Quiet), 0), await Client.Report());

        await FillTable();
        Assert.Equal(Status.TooLarge, await Client.Load(LoadAction.Append, []));
        await Client.Configure();
        Assert.Equal((Crc(Word), Crc(Quiet), 0), await Client.Report());
        await Client.Ok(Command.Safe);
        Assert.Equal(Crc(Quiet), (await Client.Report()).LastCrc);
    }

    [Fact]
    public async Task Silence_runs_the_safe_program_and_ends_the_session()
    {
        await Client.Configure();
        await Client.Load(LoadAction.KeepSafe, Quiet);
        await Client.Configure(watchdogMs: 50);

        // Always the same request: only a controller that forgets it at the trip can change its answer.
        var stage = Client.NewRequest(Command.Load, [1, 0, 0, .. Held]);
        await Eventually.True(
            async () =>
            {
                var tripped = (await Client.Exchange(stage)).Status == Status.Tripped;
                await Task.Delay(tripped ? 0 : 500);
                return tripped;
            },
            "the watchdog trips"
        );
        await AssertNoSession(Status.Tripped);
        await Client.Configure();
        Assert.Equal(Crc(Quiet), (await Client.Report()).LastCrc);
        Assert.Equal(Status.NothingToRun, await Client.Try(Command.Commit));
    }

    private static byte[] WriteTaking(int programBytes) =>
        [0, 1, .. U16(programBytes - 4), .. Enumerable.Range(0, programBytes - 4).Select(at => (byte)at)];

    private async Task FillTable()
    {
        var limits = await Client.Limits();
        for (var leftBytes = limits.TableBytes; leftBytes > 0; )
        {
            var entryBytes = leftBytes <= limits.ProgramBytes + 2 ? leftBytes : Math.Min(limits.ProgramBytes + 2, leftBytes - 7);
            Assert.Equal(Status.Done, await Client.LoadInPieces(LoadAction.Append, WriteTaking(entryBytes - 2)));
            leftBytes -= entryBytes;
        }
    }

    private async Task AssertNoSession(Status expected)
    {
        foreach (var command in Enum.GetValues<Command>().Except([Command.Hello, Command.Configure, Command.Safe]))
        {
            Assert.Equal(expected, await Client.Try(command));
        }

        foreach (var unknown in Hex("00 0A 7F"))
        {
            Assert.Equal(Status.UnknownCommand, await Client.Try((Command)unknown));
        }

        await Client.Ok(Command.Hello);
    }
}
