using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Settings;
using static Beamformer.Hardware.Tests.Rig;

namespace Beamformer.Hardware.Tests.Lifetime;

/// <summary>From power-up, through a killed host and a restart, to shutdown. <c>init</c> writes these same files, byte for byte.</summary>
public class ShippedWiringTests
{
    private const int KillPoints = 24;

    private static readonly string[] DoubtfulParts = ["pe44820", "hmc624a"];

    public static TheoryData<string> ShippedFiles => [.. Repository.ShippedConfigurations];

    [Theory]
    [MemberData(nameof(ShippedFiles))]
    public void No_moment_of_a_shipped_wiring_is_a_hazard_whether_latches_are_open_or_not(string name)
    {
        var wiring = ArrayConfiguration.Load(Repository.PathOf($"hw-config/{name}")).Wiring;
        Assert.Empty(wiring.Warnings);
        AssertNoHazard(wiring);
        if (wiring.Links.SelectMany(link => link.Layouts).Any(layout => DoubtfulParts.Contains(layout.Parts[0].Name)))
        {
            AssertNoHazard(wiring, DoubtfulParts);
        }
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void Nor_is_any_with_amplifiers_behind_an_RF_enable_pin(bool onController, bool readback)
    {
        LinkSettings link = onController ? new SerialLinkSettings { Port = "unopened" } : new SpiLinkSettings();
        var wiring = Wired(2, link with { RfEnablePin = 0 }, Adar1000Rig.WithAmplifiers with { Readback = readback, TxLoadPin = 1 });
        Assert.Empty(wiring.Warnings);
        AssertNoHazard(wiring);
    }

    [Theory]
    [InlineData("bench-12-spi.json")]
    [InlineData("serial-92.json")]
    [InlineData("xband-42-adar1000.json")]
    public void Nor_is_any_of_a_released_wiring_with_the_latches_that_it_assumed(string name) => AssertNoHazard(Released(name));

    [Fact]
    public void The_released_bench_ends_every_frame_right_even_if_its_phase_latches_are_open()
    {
        var wiring = Released("bench-12-spi.json");
        var array = new WatchedArray(wiring, "pe44820");
        array.Serve(new HostLife());
        Assert.Equal([Hazards.StrayState], array.Hazards.Seen);
        Assert.Empty(wiring.Warnings);
    }

    [Fact]
    public void The_released_serial_sphere_fails_if_its_phase_latches_are_open_and_says_so()
    {
        var wiring = Released("serial-92.json");
        var array = new WatchedArray(wiring, "pe44820");
        using var hardware = array.Start(new HostLife());
        var codes = wiring.RandomCodes(new Random(1));
        array.Hazards.During(codes, () => hardware.Latch(codes, SignalPath.Transmit));
        Assert.InRange(array.Chips.Codes().Zip(codes).Count(pair => pair.First.PhaseCode != pair.Second.PhaseCode), 60, 92);
        Assert.Equal([Hazards.StrayState], array.Hazards.Seen);
        Assert.Equal(2, wiring.Warnings.Count(warning => warning.StartsWith("The latch of pe44820 may be open", StringComparison.Ordinal)));
    }

    [Fact]
    public void The_watch_catches_a_reset_under_RF_enable()
    {
        var wiring = Wired(2, new SerialLinkSettings { Port = "unopened", RfEnablePin = 0 }, Adar1000Rig.WithAmplifiers);
        var array = new WatchedArray(wiring);
        using var hardware = array.Start(new HostLife());
        array.Latch(hardware, wiring.RandomCodes(new Random(1)), SignalPath.Transmit);
        Assert.Empty(array.Hazards.Seen);
        array.Chips.BusOf("a").Transfer(0, [0x00, 0x00, 0x81], []);
        Assert.Contains(Hazards.WrongBias, array.Hazards.Seen);
    }

    [Fact]
    public void The_watch_catches_an_attenuator_that_opens_on_the_way_to_safe_and_ends_closed()
    {
        var array = new WatchedArray(
            Wired(Bank("pe44820") with { LatchPin = 1 }, Bank("pe43705", "1", "0-7"), Bank("hmc624a", "2", "8-11"))
        );
        array.Serve(new HostLife());
        Assert.Contains(Hazards.OpenAttenuator, array.Hazards.Seen);
    }

    private static Wiring Released(string name) =>
        ArrayConfiguration.Load(Repository.PathOf($"tests/Beamformer.Hardware.Tests/Samples/0.1.0/{name}")).Wiring;

    /// <summary>The host is killed at points all through its run. The next starts at once, or after the watchdogs trip.</summary>
    private static void AssertNoHazard(Wiring wiring, params string[] alsoOpen)
    {
        var whole = new HostLife();
        var undisturbed = new WatchedArray(wiring, alsoOpen);
        undisturbed.Serve(whole);
        Assert.Empty(undisturbed.Hazards.Seen);

        var kills = Enumerable.Range(0, KillPoints).Select(point => (whole.StepsTaken - 1) * point / (KillPoints - 1)).Distinct();
        foreach (var (index, steps) in kills.Index())
        {
            var array = new WatchedArray(wiring, alsoOpen);
            array.Serve(new HostLife(steps));
            if (index % 2 == 0)
            {
                array.TripWatchdogs();
            }

            array.GiveStrayClocks();
            using (array.Start(new HostLife()))
            {
                array.AssertSafe();
            }

            Assert.Equal((steps, ""), (steps, string.Join("; ", array.Hazards.Seen)));
        }
    }
}
