using Beamformer.Dsp;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Banks;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Settings;
using static Beamformer.Dsp.Synthesis.SignalPath;
using static Beamformer.Hardware.Tests.Rig;

namespace Beamformer.Hardware.Tests;

public class Adar1000FrameTests
{
    private readonly Random _random = new(1);

    [Fact]
    public void Every_phase_state_is_the_vendors_row()
    {
        var rows = File.ReadAllLines(Repository.Shared("data/parts/adar1000-phase-table.csv"))[1..];
        var rig = new Adar1000Rig().Started();
        Assert.Equal(128, rows.Length);
        foreach (var (state, row) in rows.Select(line => line.Split(',')).Index())
        {
            rig.Run(rig.Encode(All(state, 0), Receive));
            Assert.Equal((Convert.ToByte(row[2], 16), Convert.ToByte(row[3], 16)), (rig.Chips[2].Read(0x016), rig.Chips[2].Read(0x017)));
            Assert.Equal(All(state, 0), rig.Simulator.Codes());
        }
    }

    [Theory]
    [InlineData(0, 0xFF, 0xFF)]
    [InlineData(12, 0x80 | 60, 0x80 | 59)]
    [InlineData(24, 0x80 | 18, 0x80 | 26)]
    [InlineData(40, 75, 68)]
    [InlineData(60, 11, 17)]
    [InlineData(63, 0, 0)]
    public void A_loss_state_takes_each_paths_own_gain_code(int state, int receiveByte, int transmitByte)
    {
        var rig = new Adar1000Rig().Started();
        rig.Run(rig.Encode(All(0, state), Receive));
        rig.Run(rig.Encode(All(0, state), Transmit));
        Assert.Equal(
            (receiveByte, transmitByte),
            (rig.Chips[0].WorkingGain(0, transmit: false), rig.Chips[0].WorkingGain(0, transmit: true))
        );
    }

    [Fact]
    public void The_emulated_chips_steer_off_axis()
    {
        var array = new AntennaArray(2, 0.022);
        var wiring = new Adar1000Rig().Wiring;
        using var hardware = ArrayHardware.Open(wiring);
        var beam = new BeamSolver(array, wiring.Channels).Solve(
            new BeamCommand { FrequencyHz = 10e9, Beams = [new Beam { ThetaDeg = 55, PhiDeg = 130 }] }
        );
        hardware.Latch(beam);
        var figures = beam.FieldOf(hardware.Simulator!.Drives(10e9), 10e9).Figures();
        Assert.InRange(Direction.FromAngles(figures.PeakThetaDeg, figures.PeakPhiDeg).AngleToDeg(Direction.FromAngles(55, 130)), 0, 2);
        Assert.Equal(45, double.RadiansToDegrees(wiring.Channels[0].Response(new(16, 0), 10e9).Phase), 1e-9);
    }

    [Fact]
    public void Each_element_lands_on_its_own_registers_and_spare_channels_stay_off()
    {
        var rig = new Adar1000Rig();
        var frame = rig.Encode([.. Enumerable.Range(0, 42).Select(element => new ChannelCodes(element, 2 * (element % 4)))], Receive);
        var staged = Describe(frame.Stage).ToArray();
        Assert.Equal(["0:083860", "0:0010FFF5EADF3F203F213F233F24", "0:2010FFF5EADF3F263E273E283D2A"], staged[..3]);
        Assert.Equal("2:4010FFF500000B3B0D3A", staged[^1]);
        Assert.Equal(
            [
                "0:082801",
                "1:082801",
                "2:082801",
                "0:082E7F",
                "0:082F7F",
                "0:083120",
                "1:082E7F",
                "1:082F7F",
                "1:083120",
                "2:002E7F7F",
                "2:202E7F7F",
                "2:402E6767",
                "2:083120",
            ],
            Describe(frame.Commit)
        );
        Assert.Throws<InvalidInputException>(() => Wired(2, new SimulatedLinkSettings(), Bank("adar1000", "0-1")));
    }

    [Theory]
    [InlineData(false, "1:082802")]
    [InlineData(true, "Pulse 5")]
    public void One_change_is_one_short_stream_and_a_load(bool pins, string load)
    {
        var rig = new Adar1000Rig(Adar1000Rig.WithPins(pins));
        var codes = All(0, 0);
        Assert.Empty(Describe(rig.Encode(codes, Transmit, codes, Transmit).Commit));
        codes[21] = new(16, 0);
        var frame = rig.Encode(codes, Transmit, All(0, 0), Transmit);
        Assert.Equal(["1:20223635"], Describe(frame.Stage));
        Assert.Equal([load], Describe(frame.Commit));
    }

    [Fact]
    public void Changes_take_the_fewest_bytes_that_streams_allow()
    {
        var rig = new Adar1000Rig().Started();
        var held = All(0, 0);
        rig.Run(rig.Encode(held, Transmit));
        for (var round = 0; round < 300; round++)
        {
            var codes = held.Zip(rig.Wiring.RandomCodes(_random))
                .Select(
                    (pair, element) => element < 4 ? new ChannelCodes(Either(pair).PhaseCode, Either(pair).AttenuationCode) : pair.First
                )
                .ToArray();
            var before = Block();
            var frame = rig.Encode(codes, Transmit, held, Transmit);
            rig.Run(frame);

            // Of all the sets of registers that cover the changes, the cheapest: a byte each, and two more for each run.
            var changed = Block().Select((value, offset) => value == before[offset] ? 0u : 1u << offset).Aggregate((a, b) => a | b);
            var fewest = Enumerable
                .Range(0, 4096)
                .Select(set => (uint)set)
                .Where(set => (set & changed) == changed)
                .Min(set => uint.PopCount(set) + (2 * uint.PopCount(set & ~(set << 1))));
            Assert.Equal((int)fewest, frame.Stage.ByteCount);
            held = codes;
        }

        byte[] Block() => [.. Enumerable.Range(0x01C, 12).Select(rig.Chips[0].Read)];
        ChannelCodes Either((ChannelCodes Old, ChannelCodes Fresh) pair) => _random.Next(2) == 0 ? pair.Old : pair.Fresh;
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(true, true)]
    public void Staging_changes_nothing_and_no_channel_ever_shows_a_stale_state(bool pins, bool mirror)
    {
        var rig = new Adar1000Rig(
            Adar1000Rig.WithPins(pins) with
            {
                Adar1000 = new() { ResetWaitMs = 0, MirrorAttenuator = mirror },
            }
        ).Started();
        var (held, heldPath) = (rig.Wiring.SafeCodes.ToArray(), (SignalPath?)null);
        rig.Run(rig.Encode(held, null));
        for (var round = 0; round < 60; round++)
        {
            var path = new SignalPath?[] { Transmit, Transmit, Receive, Receive, null }[_random.Next(5)];
            var codes = path is null ? [.. rig.Wiring.SafeCodes] : rig.Wiring.RandomCodes(_random);
            var frame = rig.Encode(codes, path, path is null || heldPath is null ? null : held, heldPath);
            frame.Stage.RunOn(rig);
            Assert.Equal(held, rig.Simulator.Codes());
            rig.AfterEachStep = () =>
                Assert.All(rig.Simulator.Codes(), (now, element) =>
                    Assert.True(now == held[element] || now == codes[element] || now.AttenuationCode == 63)
                );
            frame.Commit.RunOn(rig);
            Assert.Equal(codes, rig.Simulator.Codes());
            Assert.Equal(
                (path == Transmit, path == Receive),
                (rig.Chips[3].IsOn(3, transmit: true), rig.Chips[3].IsOn(3, transmit: false))
            );
            Assert.True(
                !mirror || rig.Chips.All(chip => chip.WorkingGain(1, transmit: true) >> 7 == chip.WorkingGain(1, transmit: false) >> 7)
            );
            (held, heldPath, rig.AfterEachStep) = (codes, path, null);
        }
    }

    [Theory]
    [InlineData("000081")]
    [InlineData("083820 083A85 082802")]
    [InlineData("001CFFFFFFFF3635 20003C")]
    public void The_safe_frame_works_after_a_reset_a_recall_or_an_abandoned_frame(string earlier)
    {
        var rig = new Adar1000Rig().Started();
        rig.Run(rig.Encode(rig.Wiring.RandomCodes(_random), Transmit));
        rig.Send(earlier);
        var safe = rig.Encode([.. rig.Wiring.SafeCodes], null);
        rig.Run(safe);
        Assert.Equal(["0:083100", "1:083100", "2:083100"], Describe(safe.Commit).Take(3));
        Assert.Equal(3 * 30 * 3, safe.Commit.ByteCount);
        Assert.Equal(rig.Wiring.SafeCodes, rig.Simulator.Codes());
        Assert.All(
            from chip in rig.Chips
            from channel in Enumerable.Range(0, 4)
            from transmit in new[] { true, false }
            select (chip.IsOn(channel, transmit), chip.WorkingGain(channel, transmit)),
            state => Assert.Equal((false, 0), state)
        );
    }

    [Theory]
    [InlineData(false, Receive, "0:083980 0:082801")]
    [InlineData(true, Transmit, "0:083A80 0:FF Pulse 5")]
    public void Stored_beams_are_recalled_and_an_ordinary_frame_follows(bool pins, SignalPath path, string recall)
    {
        var rig = new Adar1000Rig(Adar1000Rig.WithPins(pins)).Started();
        var (first, last) = (rig.Wiring.RandomCodes(_random), rig.Wiring.RandomCodes(_random));
        rig.Run(rig.Encode([.. rig.Wiring.SafeCodes], null));
        rig.RunOnEveryBank((bank, frame) => bank.EncodeStore(0, path, first, frame));
        rig.RunOnEveryBank((bank, frame) => bank.EncodeStore(120, path, last, frame));
        Assert.Equal(rig.Wiring.SafeCodes, rig.Simulator.Codes());

        rig.RunOnEveryBank((bank, frame) => bank.EncodeRecall(120, path, followsRecall: false, frame));
        Assert.Equal(last, rig.Simulator.Codes());
        var step = rig.RunOnEveryBank((bank, frame) => bank.EncodeRecall(0, path, followsRecall: true, frame));
        Assert.Equal(first, rig.Simulator.Codes());
        Assert.Equal(
            recall,
            string.Join(' ', Describe(step.Stage).Concat(Describe(step.Commit)).Where(text => text[0] is not ('1' or '2')))
        );

        ChannelCodes[] next = [new(7, 7), .. first[1..]];
        rig.Run(rig.Encode(next, path, first, path, recalled: true));
        Assert.Equal(next, rig.Simulator.Codes());
    }

    [Fact]
    public void Ram_addresses_are_the_published_ones_and_stop_at_position_120()
    {
        var (bank, frame) = (new Adar1000Rig().Banks[0], new Frame());
        bank.EncodeStore(5, Receive, All(16, 0), frame);
        Assert.Equal("0:1058FF3635", Describe(frame.Stage).ElementAt(2));
        Assert.Throws<ArgumentOutOfRangeException>(() => bank.EncodeStore(121, Receive, All(0, 0), frame));
        Assert.Throws<ArgumentOutOfRangeException>(() => bank.EncodeRecall(-1, Receive, followsRecall: true, frame));
    }

    [Fact]
    public void Encoding_allocates_nothing()
    {
        var wiring = new Adar1000Rig(Adar1000Rig.WithPins(true)).Wiring;
        var (codes, held, frame) = (wiring.RandomCodes(_random), wiring.RandomCodes(_random), new Frame());
        void EncodeBoth()
        {
            wiring.Links[0].Encode(new Wanted { Codes = codes, Path = Receive }, frame);
            wiring
                .Links[0]
                .Encode(
                    new Wanted
                    {
                        Codes = codes,
                        Held = held,
                        Path = Transmit,
                        HeldPath = Transmit,
                    },
                    frame
                );
        }

        Assert.Equal(0, Allocations.Steady(EncodeBoth));
    }

    private static ChannelCodes[] All(int phase, int loss) => [.. Enumerable.Repeat(new ChannelCodes(phase, loss), 42)];
}
