using System.Text.Json;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;
using Beamformer.Host.Configuration;
using Beamformer.Host.Contracts;
using Beamformer.Host.Control;
using Beamformer.Host.Control.Scans;
using Beamformer.Host.Http;
using Beamformer.Host.Measuring;
using Beamformer.Host.Operations;
using Beamformer.Host.Storage;
using Beamformer.Host.Views;
using Microsoft.Extensions.Logging.Abstractions;

namespace Beamformer.Host.Serving;

/// <summary>
/// The service's core once more, around the built-in array's emulated chips, with no door and no disk. It runs the code of a beam, a
/// drawing and a scan, and shares nothing with the real array that a command could change.
/// </summary>
internal sealed class StandIn : IAsyncDisposable
{
    /// <summary>The runtime optimises a method once it has been called 30 times.</summary>
    public const int Calls = 40;

    // A larger array's fit or drawing would take seconds, and runs the same code.
    private const int MostElements = 1000;

    private static readonly JsonSerializerOptions Pushed = new(JsonFormat.Options) { WriteIndented = false };

    private readonly ArraySetup _builtIn = ArraySetup.Load(null);
    private readonly ArraySetup? _likeReal;
    private readonly Caller _caller;
    private readonly SolverQueue _queue;
    private readonly Journal _journal;
    private readonly ArrayController _controller;
    private readonly RequestBodies _bodies;
    private readonly BeamOperations _beams;
    private readonly ScanOperations _scans;
    private readonly ViewOperations _views;
    private readonly JsonSerializerOptions _answers;

    public StandIn(ArraySetup real, StateDirectory state, JsonSerializerOptions answers, CancellationToken cancellation)
    {
        var time = TimeProvider.System;
        var changed = new ChangeSignal();
        var safes = new SafeCounter();
        var live = new LiveSetup(_builtIn, changed);

        // This copy has solvers of its own, so it fills none of the real caches and reports no fitting.
        _likeReal = real.Array.Count <= MostElements ? real.WithDisabled(real.Array.Disabled) : null;
        _answers = answers;
        _caller = safes.Stamp("warm-up") with { Left = cancellation };
        _queue = new SolverQueue(safes);

        // It is never started, and so writes nothing.
        _journal = new Journal(new UnitFolder(state, "warm-up"), time, NullLogger<Journal>.Instance);
        _controller = new ArrayController(live, safes, changed, _journal, time);
        _bodies = new RequestBodies(_queue);
        _beams = new BeamOperations(_controller, live, _queue, _journal, time);
        _scans = new ScanOperations(_controller, live, _queue, _journal, time);
        _views = new ViewOperations(_controller, live, _queue);
        _controller.Open(() => ArrayHardware.Open(_builtIn.Wiring, simulate: true));
    }

    /// <summary>From a request's body to its answer, and the state that a console is then pushed.</summary>
    public async Task SteerAsync()
    {
        for (var call = 0; call < Calls; call++)
        {
            var command = await ReceiveAsync(CommandOf(_builtIn, call));
            var latched = await _beams.SteerAsync(_caller, command);
            JsonSerializer.SerializeToUtf8Bytes(new LatchedResponse(latched.Sequence, "active", latched.Warnings), _answers);

            var status = StatusResponse.Of(new ArrayStatus(_controller.Snapshot, [], [], _beams.Timing, null, false));
            JsonSerializer.SerializeToUtf8Bytes(
                new StateEvent(status, 0, 0, command, false, _scans.Report, new MeasurementReport()),
                Pushed
            );
        }
    }

    public Task DrawAsync() => _views.DrawAsync(_controller.Snapshot, frame => JsonSerializer.SerializeToUtf8Bytes(frame, Pushed));

    /// <summary>With the real array's patterns, calibration, nulls and zones. These beams are latched nowhere.</summary>
    public Task SolveRealBeamsAsync() =>
        _likeReal is not { } setup
            ? Task.CompletedTask
            : _queue.RunForAsync(_caller, Lane.Analysis, cancellation => SolveAndDraw(setup, cancellation));

    public async Task ScanAsync()
    {
        var sweep = new SweepRequest { Command = CommandOf(_builtIn, 0), PhiDeg = new SweepRange(1, Calls, 1) };
        await _scans.StartAsync(_caller, await ReceiveAsync(new ScanRequest { Sweep = sweep, DwellUs = 3000 }));
        while (_scans.Report is { Running: true } report)
        {
            JsonSerializer.SerializeToUtf8Bytes(report, _answers);
            await Task.Delay(TimeSpan.FromMilliseconds(2), _caller.Left);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _controller.CloseAsync();
        _queue.Dispose();
        _journal.Dispose();
    }

    /// <summary>Near the zenith, where a zone or a standing null is least likely.</summary>
    private static BeamCommand CommandOf(ArraySetup setup, int call) =>
        new()
        {
            FrequencyHz = setup.File.Band.MiddleHz,
            Beams = [call % 2 == 0 ? new Beam { ThetaDeg = 10, PhiDeg = 9 * call } : new Beam { ElevationDeg = 80, AzimuthDeg = 9 * call }],
        };

    private static PatternView? SolveAndDraw(ArraySetup setup, CancellationToken cancellation)
    {
        try
        {
            var frames = Enumerable
                .Range(0, Calls)
                .Select(call => new FrameSolver(setup, CommandOf(setup, call), cancellation).Without([], []));
            return PatternView.Of(0, frames.ToArray()[0].Beam!);
        }
        catch (InvalidInputException)
        {
            // This array cannot make these beams, which nobody asked for.
            return null;
        }
    }

    private Task<T> ReceiveAsync<T>(T body)
    {
        var context = new DefaultHttpContext { Request = { Body = new MemoryStream(JsonSerializer.SerializeToUtf8Bytes(body, Pushed)) } };
        context.Features.Set(_caller);
        return _bodies.ReadAsync<T>(context.Request);
    }
}
