using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Banks;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Settings;
using Beamformer.Hardware.Wire;
using CsCheck;

namespace Beamformer.Hardware.Tests;

/// <summary>Short ways to wire up small arrays.</summary>
internal static class Rig
{
    public static BankSettings Bank(string parts, string select = "0", string elements = "all", string link = "a") =>
        new()
        {
            Link = link,
            Select = select,
            Parts = parts.Split(' '),
            Elements = elements,
        };

    public static Wiring Wired(params BankSettings[] banks) => Wired(1, new SimulatedLinkSettings(), banks);

    public static Wiring Wired(int subdivisions, LinkSettings link, params BankSettings[] banks) =>
        new(
            new AntennaArray(subdivisions, 0.05),
            new HardwareSettings { Links = banks.Select(bank => bank.Link).Distinct().ToDictionary(name => name, _ => link), Banks = banks }
        );

    public static ChannelCodes[] Codes(params (int Element, int Phase, int Attenuation)[] set)
    {
        var codes = new ChannelCodes[12];
        foreach (var (element, phase, attenuation) in set)
        {
            codes[element] = new ChannelCodes(phase, attenuation);
        }

        return codes;
    }

    public static ChannelCodes[] RandomCodes(this Wiring wiring, Random random) =>
        [.. wiring.Channels.Select(channel => new ChannelCodes(random.Next(channel.Phase.Count), random.Next(channel.Attenuation.Count)))];

    /// <summary>The first link's frame, a step to a line: "select:hex" for a write.</summary>
    public static string[] Steps(
        this Wiring wiring,
        ChannelCodes[] codes,
        ChannelCodes[]? held = null,
        SignalPath? path = SignalPath.Transmit
    )
    {
        var frame = wiring
            .Links[0]
            .Encode(
                new Wanted
                {
                    Codes = codes,
                    Held = held,
                    Path = path,
                },
                new Frame()
            );
        return [.. Describe(frame.Stage), .. Describe(frame.Commit)];
    }

    public static IEnumerable<string> Describe(BusProgram program) =>
        program
            .Steps.ToArray()
            .Select(step =>
                step.Kind == BusStepKind.Write ? $"{step.Line}:{Convert.ToHexString(program.BytesOf(step))}" : $"{step.Kind} {step.Line}"
            );

    /// <summary>Whole frames, partial changes and safe frames all end up in the emulated chips exactly.</summary>
    public static void AssertEmulatorsFollow(Wiring wiring) =>
        Gen.Int.ForAll(
            seed =>
            {
                var random = new Random(seed);
                using var hardware = ArrayHardware.Open(wiring, simulate: true);
                Assert.Equal(wiring.SafeCodes, hardware.Simulator!.Codes());
                var codes = wiring.RandomCodes(random);
                for (var frame = 0; frame < 10; frame++)
                {
                    hardware.Latch(codes, random.Next(4) == 0 ? SignalPath.Receive : SignalPath.Transmit);
                    Assert.Equal(codes, hardware.Simulator.Codes());
                    codes = [.. codes.Zip(wiring.RandomCodes(random), (old, fresh) => random.Next(frame + 1) == 0 ? fresh : old)];
                }

                hardware.GoSafe();
                Assert.Equal(wiring.SafeCodes, hardware.Simulator.Codes());
            },
            cases: 20
        );
}
