using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Settings;
using static Beamformer.Hardware.Tests.Rig;

namespace Beamformer.Hardware.Tests;

public class StoredBeamTests
{
    private readonly Random _random = new(1);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Beam_RAM_is_stepped_with_a_few_bytes_and_ordinary_frames_still_follow(bool hasLoadPins)
    {
        var bank = Bank("adar1000", "0-2");
        var wiring = Wired(2, new SimulatedLinkSettings(), hasLoadPins ? bank with { TxLoadPin = 1, RxLoadPin = 2 } : bank);
        var traffic = new List<string>();
        using var hardware = ArrayHardware.Open(wiring, busLog: traffic.Add);
        var live = wiring.RandomCodes(_random);
        hardware.Latch(live, SignalPath.Transmit);
        var (stored, beams) = Store(hardware, wiring, 121);
        Assert.Equal(live, hardware.Simulator!.Codes());

        for (var position = 0; position < beams.Length; position++)
        {
            traffic.Clear();
            Recall(hardware, stored, position);
            Assert.Equal(beams[position], hardware.Simulator.Codes());
        }

        var bytes = traffic
            .Select(line => line.Split(' '))
            .Where(words => words is [_, "stage" or "commit", "select", _, _])
            .Sum(words => words[4].Length / 2);
        Assert.Equal(3 * (hasLoadPins ? 4 : 6), bytes);

        // The same codes again, which only look as if the registers held them.
        hardware.Latch(beams[^1], SignalPath.Receive);
        Assert.Equal(beams[^1], hardware.Simulator.Codes());
        beams[^1][0] = live[0];
        hardware.Latch(beams[^1], SignalPath.Receive);
        Assert.Equal(beams[^1], hardware.Simulator.Codes());
        hardware.GoSafe();
        Recall(hardware, stored, 3);
        Assert.Equal(beams[3], hardware.Simulator.Codes());
    }

    [Fact]
    public void What_cannot_store_gets_ordinary_frames_beside_what_can()
    {
        const string chain = "generic-phase-8 generic-attenuator-7";
        var wiring = Wired(Bank("adar1000", "0", "0-3"), Bank(chain, "1", "4-7"), Bank(chain, "0", "8-11", link: "b"));
        using var hardware = ArrayHardware.Open(wiring);
        var (stored, beams) = Store(hardware, wiring, 8);
        for (var position = 0; position < beams.Length; position++)
        {
            Recall(hardware, stored, position);
            Assert.Equal(beams[position], hardware.Simulator!.Codes());
        }
    }

    [Fact]
    public void A_controllers_table_is_loaded_replaced_and_stepped()
    {
        using var cable = new PtyCable();
        var wiring = Wired(
            3,
            new SerialLinkSettings
            {
                Port = cable.HostPath,
                WatchdogMs = 0,
                TimeoutMs = 20_000,
                BootMs = 20_000,
            },
            Bank("pe44820", "0-5"),
            Bank("hmc624a", "6")
        );
        using var controller = new PtyController(wiring, "a", cable.DevicePath);
        using var hardware = ArrayHardware.Open(wiring);
        for (var list = 0; list < 2; list++)
        {
            controller.Latched.Clear();
            var (stored, beams) = Store(hardware, wiring, 20);
            Assert.Empty(controller.Latched);
            Assert.True(stored.Links[0].StepTime(changesPath: true, replies: null, isStaged: false) < wiring.Links[0].Cost.WireTime);
            for (var position = beams.Length - 1; position >= 0; position--)
            {
                Recall(hardware, stored, position);
            }

            Assert.Equal(Enumerable.Reverse(beams), controller.Latched);
        }
    }

    [Fact]
    public void What_does_not_fit_is_refused_with_what_does()
    {
        static string Refusal(Wiring wiring, int count)
        {
            using var hardware = ArrayHardware.Open(wiring);
            return Assert.Throws<InvalidInputException>(() => hardware.PlanStore(count)).Message;
        }

        Assert.StartsWith("there are 122 steps, but link \"a\" can store 121 in its chips", Refusal(Wired(Bank("adar1000")), 122));
        Assert.StartsWith("no link can store beams", Refusal(Wired(Bank("generic-phase-8 generic-attenuator-7")), 2));
        Assert.StartsWith(
            "no link can store beams",
            Refusal(Wired(Bank("adar1000") with { Adar1000 = new() { MirrorAttenuator = true } }), 2)
        );

        // A 23-byte chain, 4 bytes to write it, and 2 for the entry.
        var serial = Wired(1, new SerialLinkSettings { Port = "unopened" }, Bank("generic-phase-8 generic-attenuator-7")).Links[0];
        Assert.Equal(StoreKind.Table, new LinkStore(serial, 256, 8).Kind);
        Assert.Contains(
            "can store 8 in its controller's table of 256 bytes",
            Assert.Throws<InvalidInputException>(() => new LinkStore(serial, 256, 9)).Message
        );
    }

    private static SignalPath PathAt(int position) => position / 3 % 2 == 1 || position > 100 ? SignalPath.Receive : SignalPath.Transmit;

    private static void Recall(ArrayHardware hardware, StoredBeams stored, int position) =>
        hardware.LatchWith(stored.CodesAt(position), PathAt(position), new LatchOptions { Stored = (stored, position) });

    private (StoredBeams Stored, ChannelCodes[][] Beams) Store(ArrayHardware hardware, Wiring wiring, int count)
    {
        var stored = hardware.PlanStore(count);
        var beams = Enumerable.Range(0, count).Select(_ => wiring.RandomCodes(_random)).ToArray();
        foreach (var (position, codes) in beams.Index())
        {
            hardware.Store(stored, position, codes, PathAt(position));
        }

        return (stored, beams);
    }
}
