using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;
using Beamformer.Hardware.Banks;
using Beamformer.Hardware.Controller;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Settings;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Tests;

public class WireBudgetTests
{
    // From the data sheets: a PE44820 takes 13 bits and a latch edge of its own, so two whole bytes.
    private static readonly Dictionary<string, int> BitsPerElement = new()
    {
        ["generic-phase-8"] = 8,
        ["generic-attenuator-7"] = 7,
        ["hmc624a"] = 6,
        ["pe44820"] = 16,
        ["adar1000"] = 24,
    };

    [Theory]
    [MemberData(nameof(ConfigurationTests.ShippedFiles), MemberType = typeof(ConfigurationTests))]
    public void A_frame_that_changes_every_chip_is_within_a_tenth_of_the_fewest_bytes(string name)
    {
        var wiring = ArraySetup.Load(Repository.PathOf($"hw-config/{name}")).Wiring;
        var fewest = wiring
            .Links.SelectMany(link => link.Banks)
            .Select(bank => bank.Layout)
            .Sum(layout =>
                (((layout.Elements.Length * layout.Parts.Sum(part => BitsPerElement[part.Name])) + 7) / 8)
                + (layout.Parts[0].Name == "adar1000" ? 2 * ((layout.Elements.Length + 3) / 4) : 0)
            );
        var sent = wiring.Links.Select(link => EveryChipChanged(wiring, link)).Sum(frame => frame.Stage.ByteCount + frame.Commit.ByteCount);
        Assert.InRange(sent, 0.9 * fewest, 1.1 * fewest);
    }

    [Theory]
    [InlineData("generic-phase-8", "0", "generic-attenuator-7")]
    [InlineData("generic-phase-8 generic-attenuator-7", "0", null)]
    [InlineData("pe44820", "0-5", "hmc624a")]
    public void Serial_framing_adds_under_15_percent_to_92_elements(string parts, string selects, string? chain)
    {
        BankSettings[] banks =
        [
            new()
            {
                Link = "a",
                Select = selects,
                Parts = parts.Split(' '),
                Elements = "all",
            },
        ];
        var wiring = new Wiring(
            new AntennaArray(3, 0.15),
            new HardwareSettings
            {
                Links = new Dictionary<string, LinkSettings> { ["a"] = new SerialLinkSettings { Port = "unopened" } },
                Banks = chain is null ? banks : [.. banks, banks[0] with { Select = "6", Parts = [chain] }],
            }
        );
        var frame = EveryChipChanged(wiring, wiring.Links[0]);
        byte[] request = [(byte)Command.Load, 1, (byte)LoadAction.Run, 0, 0, .. new ProgramWriter().Write(frame)];
        var onTheLine = FrameCodec.Encode(request, new byte[FrameCodec.MaxFrameBytes(request.Length)]);
        Assert.InRange((double)onTheLine / (frame.Stage.ByteCount + frame.Commit.ByteCount), 1, 1.15);
    }

    [Theory]
    [MemberData(nameof(ConfigurationTests.ShippedFiles), MemberType = typeof(ConfigurationTests))]
    public void Steady_latching_allocates_nothing(string name)
    {
        var wiring = ArraySetup.Load(Repository.PathOf($"hw-config/{name}")).Wiring;
        using var hardware = ArrayHardware.Open(wiring, simulate: true);
        ChannelCodes[][] frames = [All(wiring, 1), All(wiring, 20)];
        Assert.Equal(
            0,
            Allocations.Steady(() =>
            {
                for (var frame = 0; frame < 20; frame++)
                {
                    hardware.Latch(frames[frame & 1], SignalPath.Transmit);
                }
            })
        );
    }

    private static ChannelCodes[] All(Wiring wiring, int code) => [.. wiring.Channels.Select(_ => new ChannelCodes(code, code))];

    private static Frame EveryChipChanged(Wiring wiring, LinkWiring link) =>
        link.Encode(
            new Wanted
            {
                Codes = All(wiring, 41),
                Held = All(wiring, 1),
                Path = SignalPath.Transmit,
                HeldPath = SignalPath.Transmit,
            },
            new Frame()
        );
}
