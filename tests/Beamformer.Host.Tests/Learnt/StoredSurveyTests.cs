using Beamformer.Dsp;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Configuration;
using Beamformer.Host.Serving;

namespace Beamformer.Host.Tests.Learnt;

/// <summary>Today's program opens version 2 of the stored calibrations. If this fails, mend the program and never the sample.</summary>
public sealed class StoredSurveyTests : IDisposable
{
    private readonly ScratchFolder _copy = new();

    public void Dispose() => _copy.Dispose();

    [Fact]
    public async Task Both_paths_mean_what_they_did()
    {
        var sample = Repository.PathOf("tests/Beamformer.EndToEnd.Tests/Storage/Samples/calibration-2");
        foreach (var path in Directory.GetFiles(sample, "*", SearchOption.AllDirectories))
        {
            _copy.Write(Path.GetRelativePath(sample, path), File.ReadAllText(path));
        }

        await using var service = await TestService.Start(
            ArraySetup.Load(_copy.PathOf("array.json")),
            new ServiceOptions { StateDirectory = _copy.PathOf("state") }
        );
        var status = await service.Api.Get("status");
        Assert.Equal((1, 2), ((int)status["transmitCalibration"]!["id"]!, (int)status["receiveCalibration"]!["id"]!));
        Assert.Empty(status["warnings"]!.AsArray());

        var solver = service.Controller.Snapshot.Setup.Solver.For(SignalPath.Transmit);
        Assert.NotNull(solver.Array.Learnt);
        Assert.NotNull(solver.Accuracy!.ChipError);
        var drives = solver.DrivesOf([.. Enumerable.Range(0, 12).Select(element => new ChannelCodes(21 * element, 3 * element))], 2e9);
        var rows = new CliResult(0, File.ReadAllText(_copy.PathOf("field.csv")), "").Rows;
        Assert.Equal(12, rows.Length);
        foreach (var row in rows)
        {
            var field = solver.Array.Response(Direction.FromAngles(row[0], row[1]), 2e9).Apply(drives);
            Assert.InRange(Complex.Abs(field - new Complex(row[2], row[3])), 0, 1e-6);
        }
    }
}
