namespace Beamformer.EndToEnd.Tests.Storage;

/// <summary>Today's program opens standing nulls of version 1. If this fails, mend the program and never the sample.</summary>
public sealed class StoredNullTests : IDisposable
{
    private readonly ScratchFolder _copy = new();

    public void Dispose() => _copy.Dispose();

    [Fact]
    public async Task The_first_beam_gets_the_stored_nulls()
    {
        StoredSamples.CopyTo(_copy, "nulls-1");
        using var program = RunningProgram.Serve([
            "--config",
            _copy.PathOf("array.json"),
            "--simulate",
            "--state-dir",
            _copy.PathOf("state"),
        ]);
        using var api = await program.Api();
        Assert.Equal(
            ["mast   azimuth 210°, elevation 5°", "radar  θ 100°, φ 200°, 10° wide, over 20 MHz"],
            await RunningProgram.Run("nulls", "list", "--url", api.Url)
        );

        await api.Steer(60, 30);
        var nulls = (await api.Get("simulator/figures"))["nulls"]!.AsArray();
        Assert.Equal([true, true], nulls.Select(latched => (double)latched!["depthDb"]! < -50));
    }
}
