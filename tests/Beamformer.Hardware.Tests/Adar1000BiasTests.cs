using Beamformer.Dsp;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Settings;
using Beamformer.Hardware.Tests.Lifetime;
using static Beamformer.Hardware.Tests.Rig;

namespace Beamformer.Hardware.Tests;

/// <summary>The outputs that bias external amplifiers.</summary>
public class Adar1000BiasTests
{
    private static readonly BiasSettings Sound = new() { OnV = -1.88, OffV = -4.8 };

    [Fact]
    public void The_emulated_gates_are_at_0_volts_from_power_up_and_after_a_reset()
    {
        var rig = new Adar1000Rig();
        Assert.Equal((0, null), (rig.Chips[1].PaBiasV(2), rig.Chips[1].LnaBiasV()));
        rig.Send("083100 083860 0848FF 082B64 083040");
        Assert.Equal(-4.8, rig.Chips[1].PaBiasV(2), 0.01);
        rig.Send("083142");
        Assert.Equal(-1.88, rig.Chips[1].PaBiasV(2), 0.01);
        rig.Send("000081 083860");
        Assert.Equal(0, rig.Chips[1].PaBiasV(2));
    }

    [Fact]
    public void A_cold_chips_gates_go_straight_to_pinch_off()
    {
        var rig = new Adar1000Rig(Adar1000Rig.WithAmplifiers);
        var levelsV = new List<double>();
        rig.AfterEachStep = () => levelsV.Add(Math.Round(rig.Chips[0].PaBiasV(3), 2));
        rig.Started();
        Assert.Equal([0, -4.8], levelsV.Distinct());
        Assert.Equal(-4.8, levelsV[^1]);
    }

    [Fact]
    public void Starting_again_with_a_dead_read_line_never_moves_a_gate()
    {
        var rig = new Adar1000Rig(Adar1000Rig.WithAmplifiers) { StuckMiso = 0 };
        Assert.Throws<LinkException>(rig.Started);
        rig.AfterEachStep = () => Assert.All(rig.Chips, chip => Assert.Equal(-4.8, chip.PaBiasV(0), 0.01));
        Assert.Throws<LinkException>(rig.Started);
        Assert.DoesNotContain("000081", rig.Sent);
    }

    [Fact]
    public void Without_an_RF_enable_pin_only_power_up_is_a_hazard_and_that_gets_a_warning()
    {
        var wiring = Wired(2, new SpiLinkSettings(), Adar1000Rig.WithAmplifiers);
        Assert.Contains("0 V on their amplifiers' gates from power-up", Assert.Single(wiring.Warnings));
        var array = new WatchedArray(wiring);
        array.Start(new HostLife()).Dispose();
        Assert.Equal([Hazards.WrongBias], array.Hazards.Seen);

        array.Hazards.Forget();
        array.Serve(new HostLife());
        Assert.Empty(array.Hazards.Seen);
    }

    [Fact]
    public void RF_enable_falls_before_anything_else_at_a_connection()
    {
        var log = new System.Collections.Concurrent.ConcurrentQueue<string>();
        var wiring = Wired(2, new SerialLinkSettings { Port = "unopened", RfEnablePin = 3 }, Adar1000Rig.Settings);
        using var hardware = new WatchedArray(wiring).Start(new HostLife(), log.Enqueue);
        Assert.Equal(["a open", "a stage pin 3 low", "a commit select 0 083100"], log.Take(3));
    }

    [Theory]
    [InlineData(-4.8, -1.88)]
    [InlineData(-2, 0)]
    [InlineData(0, 0)]
    public void A_bias_that_makes_safe_fully_on_is_refused(double onV, double offV)
    {
        var error = Assert.Throws<InvalidInputException>(() =>
            WiredWith(
                new()
                {
                    PaBias = new() { OnV = onV, OffV = offV },
                }
            )
        );
        Assert.StartsWith($"banks[0].adar1000.paBias.offV: {offV} V would turn the amplifiers fully on in the safe state", error.Message);
    }

    [Fact]
    public void Other_doubtful_boards_open_with_a_warning()
    {
        static string Warning(Adar1000Settings board) => Assert.Single(WiredWith(board).Warnings);

        Assert.Contains("have \"switchDriver\" but no \"paBias\"", Warning(new() { SwitchDriver = true }));
        Assert.Contains("have \"lnaBias\" but no \"paBias\"", Warning(new() { LnaBias = Sound }));
        Assert.StartsWith("In \"paBias\" of banks[0], offV is not below", Warning(new() { PaBias = Sound with { OffV = Sound.OnV } }));
        Assert.StartsWith("In \"lnaBias\"", Warning(new() { PaBias = Sound, LnaBias = Sound with { OffV = 0 } }));
    }

    [Theory]
    [InlineData(1, "0:0831D2")]
    [InlineData(0, "0:083152")]
    public void The_switch_drivers_polarity_can_be_chosen(int senseBit, string transmit) =>
        Assert.Contains(
            transmit,
            WiredWith(new() { SwitchDriver = true, SwitchSenseBit = senseBit }).Steps(Codes(), path: SignalPath.Transmit)
        );

    private static Wiring WiredWith(Adar1000Settings board) =>
        Wired(1, new SpiLinkSettings { RfEnablePin = 4 }, Bank("adar1000") with { Adar1000 = board });
}
