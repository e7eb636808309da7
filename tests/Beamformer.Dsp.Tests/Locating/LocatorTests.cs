using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Locating;

namespace Beamformer.Dsp.Tests.Locating;

public class LocatorTests
{
    private static readonly Wave[] Apart = [new(60, 30, 0), new(120, 200, 1, -3), new(90, 300, 2, -6), new(20, 150, 3, -9)];

    [Fact]
    public void Music_separates_sources_half_a_beamwidth_apart_where_a_beam_cannot()
    {
        for (var seed = 0; seed < 8; seed++)
        {
            var scene = Scene(new(20 + (17 * seed), 47 * seed, 0), new(32 + (17 * seed), 47 * seed, 1)) with { Seed = seed };
            var result = Locate(scene);
            Assert.Equal((LocateMethod.Music, LocateDomain.Narrowband), (result.Method, result.Domain));
            AssertFound(scene, result, 0.2);
            Assert.True(ErrorDeg(scene, Locate(scene, new() { Method = LocateMethod.BeamScan })) > 3);
        }
    }

    [Theory]
    [InlineData(LocateMethod.BeamScan, 2)]
    [InlineData(LocateMethod.Mvdr, 0.2)]
    [InlineData(LocateMethod.Music, 0.2)]
    [InlineData(LocateMethod.LeastSquares, 0.2)]
    public void Every_method_ranks_by_power(LocateMethod method, double toleranceDeg)
    {
        var scene = Scene(Apart[..3]);
        var result = Locate(scene, new() { Method = method });
        AssertFound(scene, result, toleranceDeg);
        Assert.All(scene.Waves.Zip(result.Sources), pair => Assert.Equal(pair.First.PowerDb, pair.Second.PowerDb, 0.3));
    }

    [Theory]
    [InlineData(1, 20)]
    [InlineData(3, 20)]
    [InlineData(10, 20)]
    [InlineData(500, -5)]
    [InlineData(100, 200)]
    public void Sources_are_counted(int frames, double snrDb)
    {
        for (var count = 0; count <= Apart.Length; count++)
        {
            var scene = Scene(Apart[..count]) with { Frames = frames, SnrDb = snrDb, Seed = count };
            AssertFound(scene, Locate(scene), 2);
        }
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(180, 0)]
    [InlineData(0.8, 200)]
    [InlineData(90, 359.7)]
    public void Poles_and_the_seam_are_like_anywhere_else(double thetaDeg, double phiDeg) =>
        AssertFound(Scene(new Wave(thetaDeg, phiDeg, 0)), Locate(Scene(new Wave(thetaDeg, phiDeg, 0))), 0.1);

    [Fact]
    public void Phase_modes_separate_an_echo_that_defeats_plain_music()
    {
        var scene = Scene(new(70, 40, 0), new(85, 40, 0, -1, 1.5e-9)) with { SampleRateHz = 400e6, Frames = 1024, SnrDb = 5 };
        var result = Locate(scene, new() { Method = LocateMethod.Music });
        Assert.Equal(LocateDomain.PhaseModes, result.Domain);
        AssertFound(scene, result, 1);
        AssertFound(scene, Locate(scene), 0.5);

        var plain = Locate(
            scene,
            new()
            {
                Method = LocateMethod.Music,
                Domain = LocateDomain.Bins,
                Sources = 2,
            }
        );
        TestContext.Current.TestOutputHelper!.WriteLine($"plain {ErrorDeg(scene, plain):0.000}°");
        Assert.True(ErrorDeg(scene, plain) > 3);
        Assert.Contains(plain.Warnings, warning => warning.Contains("coherent"));
    }

    [Theory]
    [InlineData(20e6, 50e-9)]
    [InlineData(100e6, 5e-9)]
    [InlineData(500e6, 3e-9)]
    [InlineData(500e6, 30e-9)]
    [InlineData(1e9, 2e-9)]
    public void A_source_and_two_echoes_are_found_by_default(double sampleRateHz, double delayS)
    {
        var scene = Scene(new(70, 40, 0), new(80, 55, 0, -3, delayS), new(130, 250, 0, -10, 2.3 * delayS)) with
        {
            SampleRateHz = sampleRateHz,
            Frames = 1024,
            SnrDb = 30,
        };
        AssertFound(scene, Locate(scene), 1);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.125e-9)]
    [InlineData(0.25e-9)]
    public void Coherent_sources_half_a_beamwidth_apart_are_found_at_any_phase(double delayS)
    {
        var scene = Scene(new(70, 40, 0), new(82, 40, 0, 0, delayS));
        AssertFound(scene, Locate(scene), 1);
    }

    [Fact]
    public void Wideband_sources_go_through_bins()
    {
        var scene = Scene(Apart[..3]) with { SampleRateHz = 500e6, Frames = 1024 };
        var result = Locate(scene);
        Assert.Equal((LocateMethod.Music, LocateDomain.Bins), (result.Method, result.Domain));
        AssertFound(scene, result, 0.2);
        Assert.Equal(0, result.Sources[0].PowerDb, 1.0);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(400e6)]
    public void Coherent_sources_with_no_delay_between_them_are_fitted(double? sampleRateHz)
    {
        var scene = Scene(new(70, 40, 0), new(85, 40, 0, -2)) with { SampleRateHz = sampleRateHz, Frames = 512 };
        var result = Locate(scene);
        Assert.Equal(LocateMethod.LeastSquares, result.Method);
        AssertFound(scene, result, 0.5);
    }

    [Fact]
    public void Tones_in_different_bins_are_each_found()
    {
        (Wave Wave, double Cycles)[] tones = [(Apart[0], 0.11), (Apart[1], -0.3), (Apart[2] with { PowerDb = -20 }, 0.37)];
        var scene = Scene([.. tones.Select(tone => tone.Wave)]) with { SampleRateHz = 200e6, Frames = 512 };
        var channels = (scene with { Waves = [] }).Channels();
        foreach (var (wave, cycles) in tones)
        {
            var response = LabArray.Response(Direction.FromAngles(wave.ThetaDeg, wave.PhiDeg), scene.CentreHz + (cycles * 200e6));
            channels =
            [
                .. channels.Zip(response, (channel, gain) =>
                    channel.Select((sample, i) => sample + (gain * Units.Phasor(wave.PowerDb, 360 * cycles * i))).ToArray()
                ),
            ];
        }

        AssertFound(
            scene,
            Locate(
                LabArray,
                scene.Meta(),
                SimulatedRecording.Bytes(Enumerable.Range(0, scene.Frames).SelectMany(i => channels.Select(channel => channel[i])))
            ),
            1
        );
    }

    [Fact]
    public void Any_positions_serve_and_disabled_channels_are_ignored()
    {
        var array = new AntennaArray([.. LabArray.PositionsM.Select((position, i) => (1 - (0.1 * (i % 3))) * position)]) { Disabled = [5] };
        var scene = Scene(Apart[..2]) with { PositionsM = [.. array.PositionsM.Select(position => (position.X, position.Y, position.Z))] };
        var channels = scene.Channels();
        Array.Fill(channels[5], 1000);
        AssertFound(
            scene,
            Locate(
                array,
                scene.Meta(),
                SimulatedRecording.Bytes(Enumerable.Range(0, scene.Frames).SelectMany(i => channels.Select(channel => channel[i])))
            ),
            0.2
        );
    }

    [Fact]
    public void Real_samples_are_located_by_their_positive_frequencies()
    {
        const double toneHz = 2e9;
        var response = LabArray.Response(Direction.FromAngles(50, 100), toneHz);
        var data = Enumerable
            .Range(0, 512)
            .SelectMany(i =>
                response.SelectMany(value => BitConverter.GetBytes((value * Complex.FromPolarCoordinates(1, 0.4 * Math.PI * i)).Real))
            );
        var scene = Scene(new Wave(50, 100, 0)) with { CentreHz = toneHz - 20e6, SampleRateHz = 100e6 };
        var result = Locate(LabArray, scene.Meta(datatype: "rf64_le"), [.. data]);
        AssertFound(scene, result, 0.1);
        Assert.Equal(toneHz, result.FrequencyHz, 1e5);
    }

    [Theory]
    [InlineData("\"core:num_channels\": 92", "\"core:num_channels\": 91", "91 channels")]
    [InlineData("core:frequency", "x", "--frequency")]
    [InlineData(
        "cf32_le\", \"core:num_channels\": 92, \"core:sample_rate",
        "rf32_le\", \"core:num_channels\": 92, \"x",
        "core:sample_rate"
    )]
    [InlineData("cf32", "ci32", "every sample is zero")]
    public void What_cannot_be_located_is_refused(string from, string to, string words) =>
        Assert.Contains(
            words,
            Assert.Throws<InvalidInputException>(() => Locate(LabArray, Scene().Meta().Replace(from, to), new byte[92 * 8])).Message
        );

    private static SimulatedRecording Scene(params Wave[] waves) =>
        new([.. LabArray.PositionsM.Select(position => (position.X, position.Y, position.Z))], waves);

    private static LocateResult Locate(SimulatedRecording scene, LocateOptions? options = null) =>
        Locate(LabArray, scene.Meta(), scene.Data(), options);

    private static LocateResult Locate(AntennaArray array, string meta, byte[] data, LocateOptions? options = null) =>
        SourceLocator.Locate(
            array,
            SigMfRecording.Open("f.sigmf-meta", name => new MemoryStream(
                name == "f.sigmf-data" ? data : System.Text.Encoding.UTF8.GetBytes(meta)
            )),
            options,
            TestContext.Current.CancellationToken
        );

    private static double ErrorDeg(SimulatedRecording scene, LocateResult result) =>
        scene
            .Waves.Select(wave =>
                result.Sources.Min(source => source.Direction.AngleToDeg(Direction.FromAngles(wave.ThetaDeg, wave.PhiDeg)))
            )
            .DefaultIfEmpty()
            .Max();

    private static void AssertFound(SimulatedRecording scene, LocateResult result, double toleranceDeg)
    {
        Assert.Equal(scene.Waves.Length, result.Sources.Count);
        TestContext.Current.TestOutputHelper!.WriteLine($"{result.Method} {result.Domain} {ErrorDeg(scene, result):0.000}°");
        Assert.InRange(ErrorDeg(scene, result), 0, toleranceDeg);
    }
}
