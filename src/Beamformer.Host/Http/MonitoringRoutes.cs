using Beamformer.Hardware;
using Beamformer.Host.Contracts;
using Beamformer.Host.Control;
using Beamformer.Host.Operations;
using Prometheus;

namespace Beamformer.Host.Http;

/// <summary>
/// The journal, the health check, and Prometheus's metrics, all of which but the update times are read from a snapshot when it asks.
/// </summary>
internal sealed class MonitoringRoutes(StatusOperations status, BeamOperations beams) : IRoutes
{
    private static readonly string[] States = ["safe", "active", "scanning", "faulted"];

    public void Map(IEndpointRouteBuilder api, IEndpointRouteBuilder root)
    {
        api.MapGet("/journal", async (int count = 100) => new JournalResponse(await status.ReadJournalAsync(count)))
            .WithSummary("Who commanded what and when, oldest first");

        root.MapGet("/healthz", Health)
            .Produces<HealthResponse>()
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable)
            .WithMetadata(new PublicRoute())
            .DisableRateLimiting()
            .WithSummary("200 while every link is up");

        MapMetrics(root);
    }

    private IResult Health()
    {
        var snapshot = status.Snapshot;
        return snapshot.Hardware.State == ArrayState.Faulted
            ? Results.Problem("A link is down. /api/v1/status says which, and why.", statusCode: StatusCodes.Status503ServiceUnavailable)
            : Results.Ok(new HealthResponse(snapshot.State));
    }

    private void MapMetrics(IEndpointRouteBuilder root)
    {
        var registry = Metrics.NewCustomRegistry();
        var metrics = Metrics.WithCustomRegistry(registry);
        var updates = metrics.CreateHistogram(
            "beamformer_update_seconds",
            "How long beams took to solve, and to latch.",
            ["stage"],
            new HistogramConfiguration { Buckets = Histogram.ExponentialBuckets(1e-5, 2, 18) }
        );
        var (solving, latching) = (updates.WithLabels("solve"), updates.WithLabels("latch"));
        beams.Timed += timing =>
        {
            solving.Observe(timing.SolveUs / 1e6);
            latching.Observe(timing.LatchUs / 1e6);
        };
        registry.AddBeforeCollectCallback(() => Collect(metrics, status.Snapshot));
        registry.AddBeforeCollectCallback(() => RuntimeMetrics.Collect(metrics));

        root.MapGet("/metrics", async (HttpResponse response, CancellationToken aborted) =>
            {
                response.ContentType = PrometheusConstants.TextContentTypeWithVersionAndEncoding;
                await registry.CollectAndExportAsTextAsync(response.Body, aborted);
            })
            .DisableRateLimiting()
            .Produces<string>(contentType: "text/plain")
            .WithSummary("Update times, retries, late steps, link states and temperatures, for Prometheus");
    }

    private static void Collect(MetricFactory metrics, ArraySnapshot snapshot)
    {
        metrics.CreateCounter("beamformer_frames_total", "Frames latched, the safe ones included.").IncTo(snapshot.Hardware.Sequence);
        metrics
            .CreateCounter("beamformer_scan_late_steps_total", "Steps of all scans that were late.")
            .IncTo(snapshot.Scan?.LateStepsOfAllScans ?? 0);
        metrics
            .CreateGauge("beamformer_scan_lateness_p99_seconds", "Of the running scan, or the last.")
            .Set(snapshot.ScanReport.LatenessP99Us / 1e6);
        foreach (var state in States)
        {
            metrics
                .CreateGauge("beamformer_state", "1 for the array's present state.", "state")
                .WithLabels(state)
                .Set(state == snapshot.State ? 1 : 0);
        }

        var temperatures = metrics.CreateGauge(
            "beamformer_chip_temperature_celsius",
            "Chips that have a sensor.",
            "link",
            "select",
            "chip"
        );
        foreach (var labels in temperatures.GetAllLabelValues().ToArray())
        {
            temperatures.WithLabels(labels).Unpublish();
        }

        foreach (var link in snapshot.Hardware.Links)
        {
            metrics.CreateGauge("beamformer_link_up", "1 while a link works.", "link").WithLabels(link.Name).Set(link.Up ? 1 : 0);
            metrics
                .CreateCounter("beamformer_link_faults_total", "Times that a link went down.", "link")
                .WithLabels(link.Name)
                .IncTo(link.Faults);
            metrics
                .CreateCounter("beamformer_link_retries_total", "Requests sent again to a controller.", "link")
                .WithLabels(link.Name)
                .IncTo(link.Retries);
            foreach (var chip in link.Temperatures)
            {
                temperatures.WithLabels(link.Name, $"{chip.Select}", $"{chip.Chip}").Set(chip.TemperatureC);
            }
        }
    }
}
