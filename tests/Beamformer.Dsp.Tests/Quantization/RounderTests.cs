using Beamformer.Dsp.Quantization;

namespace Beamformer.Dsp.Tests.Quantization;

/// <summary>The kernels for uneven states, against a trial of every pair.</summary>
public sealed class RounderTests
{
    private const double Hz = 2e9;

    [Theory]
    [InlineData("built", 92, 128, 1.03)]
    [InlineData("built", 92, 256, 1.03)]
    [InlineData("built", 92, 512, 1.03)]
    [InlineData("built", 300, 128, 1.1)]
    [InlineData("built", 300, 256, 1.1)]
    [InlineData("built", 300, 512, 1.1)]
    [InlineData("rough", 92, 256, 1.25)]
    [InlineData("stuck", 92, 256, 1.05)]
    [InlineData("switch", 300, 256, 1.03)]
    public void The_error_is_hardly_above_the_least_that_the_states_allow(string kind, int count, int vectorBits, double mostRatio)
    {
        var channel = ChannelOf(kind);
        var quantizer = new Quantizer([.. Enumerable.Repeat(channel, count)], Hz, TestContext.Current.CancellationToken);
        var random = new Random(2);
        Complex[] drives =
        [
            .. Enumerable.Range(0, count).Select(_ => Units.Phasor(-1.5 - (27 * random.NextDouble()), 360 * random.NextDouble())),
        ];
        var codes = new ChannelCodes[count];
        new Rounder(count, even: null, vectorBits).Round(quantizer, drives, fullDriveWeight: 1, offsets: [], codes);

        Complex[] pairs =
        [
            .. from phase in Enumerable.Range(0, channel.Phase.Count)
            from loss in Enumerable.Range(0, channel.Attenuation.Count)
            select Complex.Log(channel.Response(new ChannelCodes(phase, loss), Hz)),
        ];
        static double Error(Complex miss) =>
            new Complex(miss.Real, miss.Imaginary - (Math.Tau * Math.Round(miss.Imaginary / Math.Tau))).Power();
        var least = drives.Select(drive => Complex.Log(drive)).Sum(wanted => pairs.Min(pair => Error(pair - wanted)));
        var found = drives.Zip(codes).Sum(pair => Error(Complex.Log(channel.Response(pair.Second, Hz) / pair.First)));
        TestContext.Current.TestOutputHelper!.WriteLine($"RMS error {Math.Sqrt(found / least):0.000} times the least");
        Assert.InRange(Math.Sqrt(found / least), 1 - 1e-9, mostRatio);
        Assert.Equal(kind == "built" && count == 300, quantizer.Table is not null);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(300)]
    public void Drives_out_of_reach_keep_their_phase_and_none_gets_the_safe_codes(int count)
    {
        var channel = ChannelOf("built");
        var quantizer = new Quantizer([.. Enumerable.Repeat(channel, count)], Hz, TestContext.Current.CancellationToken);
        Complex[] drives = [Units.Phasor(6, 179.9), Units.Phasor(-60, -179.9), Units.Phasor(-45, 33), .. new Complex[count - 3]];
        var codes = new ChannelCodes[count];
        new Rounder(count, even: null, 128).Round(quantizer, drives, fullDriveWeight: 1, offsets: [], codes);
        Assert.All(drives.Zip(codes).Take(3), pair => Assert.Equal(0, (channel.Response(pair.Second, Hz) / pair.First).Phase, 0.15));
        Assert.Equal([0, 63, 63], codes.Take(3).Select(pair => pair.AttenuationCode));
        Assert.All(codes.Skip(3), pair => Assert.Equal(channel.SafeCodes, pair));
    }

    /// <summary>Six bits each. A built part's errors follow its bits, and a rough one's are new in every state.</summary>
    private static Channel ChannelOf(string kind)
    {
        var random = new Random(1);
        double Noise(double size) => size * (random.NextDouble() - 0.5);
        Complex[] bits = [.. Enumerable.Range(0, 6).Select(_ => Units.Phasor(Noise(0.4) - 0.1, Noise(4)))];
        Complex OfBits(int state) => bits.Where((_, bit) => ((state >> bit) & 1) == 1).Aggregate(Complex.One, Complex.Multiply);
        var scatter = kind == "rough" ? 10 : 1;
        var shifter = StateTable.Fixed(64, state =>
            (kind == "stuck" ? state & ~4 : state) is var moved
                ? OfBits(moved) * Units.Phasor(Noise(0.15 * scatter), Noise(scatter) - (5.625 * moved))
                : 0
        );
        var attenuator = StateTable.Fixed(64, state =>
            kind == "switch" && state == 63
                ? 1e-9
                : Units.Phasor(Noise(0.05 * scatter) - (0.5 * state), 160 + (0.6 * state) + Noise(scatter))
        );
        return new Channel(shifter, attenuator);
    }
}
