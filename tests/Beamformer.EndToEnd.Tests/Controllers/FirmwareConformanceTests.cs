using static Beamformer.EndToEnd.Tests.Controllers.ProtocolClient;

namespace Beamformer.EndToEnd.Tests.Controllers;

/// <summary>The common suite, and what only shows on the firmware's wires.</summary>
public sealed class FirmwareConformanceTests : ConformanceTests
{
    private SimulatedUno Uno { get; set; } = null!;

    public override async ValueTask InitializeAsync()
    {
        Owned.Push(Uno = await SimulatedUno.Start());
        Owned.Push(Client = new ProtocolClient(Uno.Port));
    }

    [Fact]
    public async Task Steps_reach_the_wires_in_order_and_stop_at_the_hold()
    {
        await Client.Configure();
        Assert.Equal(Status.BadProgram, await Client.Load(LoadAction.Run, Hex("10 00 AA 05")));
        await Client.Load(LoadAction.Stage, Hex("10 00 AA"));
        Assert.Empty(Uno.Wires);

        await Client.Load(LoadAction.Stage, Hex("00 08 03 00 01 00 FF  02 05  04  21 03 11 22 33 44  03 00  01 05"));
        Assert.Equal(["select 8 0 1000000 0100FF", "pin 5 1"], Uno.Wires);
        await Client.Ok(Command.Commit);
        Assert.Equal(["select 3 0 1000000 1122", "select 3 0 1000000 3344", "pin 0 1", "pin 0 0", "pin 5 0"], Uno.Wires[2..]);

        // Simulated time, which is exact on any machine.
        Assert.True(Uno.Events[5].TimeNs - Uno.Events[4].TimeNs >= 1000, "A pulse lasts 1 µs.");
    }

    [Fact]
    public async Task Every_select_pin_mode_and_clock_works()
    {
        Assert.Equal((256, 512, 256, (byte)9, (byte)6), await Client.Limits());
        Assert.Equal(Status.BadArguments, await Client.Try(Command.Configure, [1, 0, .. U32(124_999), 0, 0]));
        uint[] askedHz = [uint.MaxValue, 8_000_000, 7_999_999, 2_000_000, 1_000_000, 600_000, 250_000, 249_999, 125_000];
        uint[] givenHz = [8_000_000, 8_000_000, 4_000_000, 2_000_000, 1_000_000, 500_000, 250_000, 125_000, 125_000];
        for (byte select = 0; select < 9; select++)
        {
            var (mode, pin) = ((byte)(select % 4), (byte)(select % 6));
            Assert.Equal(givenHz[select], await Client.Configure(mode: mode, clockHz: askedHz[select]));
            Assert.Equal(Hex("ED FF"), await Client.Ok(Command.Transfer, select, 0x12, 0x00));
            await Client.Load(LoadAction.Run, [3, pin]);
            Assert.Equal([$"select {select} {mode} {givenHz[select]} 1200", $"pin {pin} 1", $"pin {pin} 0"], Uno.Wires[(3 * select)..]);
        }
    }

    [Fact]
    public async Task Configuring_again_moves_no_pin()
    {
        await Client.Configure();
        await Client.Load(LoadAction.KeepSafe, Hex("01 01"));
        await Client.Load(LoadAction.Run, Hex("02 01"));
        await Client.Configure();
        Assert.Equal(["pin 1 1"], Uno.Wires);
    }

    [Fact]
    public async Task A_reset_moves_no_select_and_forgets_everything()
    {
        await Client.Configure();
        await Client.Load(LoadAction.KeepSafe, Hex("10 00 AA"));
        await Client.Load(LoadAction.Run, Hex("02 01"));
        await Uno.Reset();
        Assert.Equal(Status.NotConfigured, await Client.Try(Command.Status));
        Assert.Equal(Status.NothingToRun, await Client.Try(Command.Safe));
        Assert.Equal(["pin 1 1", "reset", "pin 1 0"], Uno.Wires);
    }

    [Fact]
    public async Task It_keeps_up_with_a_line_that_never_pauses_and_stays_within_its_stack()
    {
        await Client.Configure();

        // Echoes cost a whole CRC each and get no reply, so they are the most work that can come without a gap.
        // A byte lost from an echo goes unseen, so bursts of many lengths give the loss a chance to fall in the request.
        var echo = Frame([0x81, .. Enumerable.Repeat((byte)0x55, 255)]);
        byte[] program = [0, 0, 247, 0, .. Enumerable.Range(1, 247).Select(value => (byte)value)];
        for (var round = 1; round <= 20; round++)
        {
            Client.Write([.. Enumerable.Repeat(echo, 10 + round).SelectMany(wire => wire)]);
            Assert.Equal(Status.Done, await Client.Load(LoadAction.Run, program));
            Assert.Equal(Enumerable.Repeat($"select 0 0 1000000 {Convert.ToHexString(program[4..])}", round), Uno.Wires);
        }

        // Half of what the Makefile keeps free.
        Assert.InRange(Uno.DeepestStackBytes, 1, 80);
    }
}
