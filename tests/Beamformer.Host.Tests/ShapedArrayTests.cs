using System.Text.Json.Nodes;
using Beamformer.Dsp;
using Beamformer.Dsp.Geometry;
using Beamformer.Hardware;
using Beamformer.Host.Configuration;
using Beamformer.Host.Serving;
using Beamformer.Host.Storage;
using static System.FormattableString;

namespace Beamformer.Host.Tests;

public sealed class ShapedArrayTests : IDisposable
{
    private const string Panel = "'radiusM':0.2,'positionsFile':'panel.csv'";
    private const string RightHand = "'element':{'model':'patch','polarization':'rhcp'}";

    private readonly ScratchFolder _folder = new();

    public ShapedArrayTests() => WritePanel();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("'grid':'equiangular'", "array.rings")]
    [InlineData("'grid':'equiangular','rings':1", "use 2 to 223")]
    [InlineData("'grid':'equiangular','rings':4,'subdivisions':2", "in its place")]
    [InlineData("'rings':4", "only the equiangular grid")]
    [InlineData("'positionsFile':'panel.csv','axisRatio':2", "array.axisRatio")]
    [InlineData("'positionsFile':'panel.csv','grid':'geodesic'", "places the elements itself")]
    [InlineData("'subdivisions':2,'axisRatio':0", "use 0.1 to 10")]
    [InlineData("'subdivisions':2,'maxThetaDeg':181", "array.maxThetaDeg")]
    [InlineData("'subdivisions':2,'element':{'model':'patch'}", "the patch model needs one")]
    [InlineData("'subdivisions':2,'element':{'polarization':'x'}", "only the patch model")]
    public void Keys_that_contradict_each_other_are_refused(string keys, string words) =>
        Assert.Contains(words, Assert.Throws<InvalidInputException>(() => ArraySetup.Load(Write($"'radiusM':0.1,{keys}"))).Message);

    [Theory]
    [InlineData("--subdivisions 5 --radius 0.27 --max-theta 90 --patch rhcp", 126, "")]
    [InlineData("--axis-ratio 1.5", 92, ",nx,ny,nz")]
    [InlineData("--rings 6 --axis-ratio 0.6 --max-theta 90", 36, ",nx,ny,nz,areaShare")]
    public async Task Init_writes_a_shape_whose_geometry_reads_back_to_the_same_array(string flags, int count, string columns)
    {
        var path = _folder.PathOf("made.json");
        await CliResult.Ok($"init {path} {flags}");
        Assert.Contains($"{count} elements", (await CliResult.Ok($"check --config {path}")).Out);
        var table = (await CliResult.Ok($"geometry --config {path}")).Out;
        Assert.StartsWith($"element,x,y,z,thetaDeg,phiDeg{columns}\n", table.ReplaceLineEndings("\n"));

        _folder.Write("back.csv", table);
        var made = ArraySetup.Load(path);
        var back = ArraySetup.Load(Write("'radiusM':0.2,'positionsFile':'back.csv'"));
        Assert.Equal(ArrayIdentity.Of(made, simulate: true), ArrayIdentity.Of(back, simulate: true));
        Assert.All(made.Array.Normals.Zip(back.Array.Normals), pair => Assert.InRange(pair.First.AngleToDeg(pair.Second), 0, 1e-6));
        Assert.Equal(made.Array.Layout.AreaShares ?? [], back.Array.Layout.AreaShares ?? [], (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Theory]
    [InlineData("--rings 6 --subdivisions 2", "give one of the two")]
    [InlineData("--max-theta 200", "--max-theta: 200 is out of range")]
    [InlineData("--patch rhcp --template paper-252", "a template has its own shape")]
    public async Task Init_refuses_a_shape_that_cannot_be_and_writes_nothing(string flags, string words)
    {
        Assert.Contains(words, (await CliResult.Of($"init {_folder.PathOf("made.json")} {flags}")).Error);
        Assert.False(File.Exists(_folder.PathOf("made.json")));
    }

    [Theory]
    [InlineData("'element':{'model':'cosinePower','exponent':1}", "theta")]
    [InlineData(RightHand, "rhcp")]
    public async Task An_imperfect_panel_is_surveyed_from_the_front_and_then_steers(string element, string polarization)
    {
        const string Simulation = "'realism':'typical','seed':3,'phaseErrorDeg':180,'gainErrorDb':1";
        var path = Write($"{Panel},{element}", Simulation);
        var options = new ServiceOptions { StateDirectory = _folder.PathOf("state") };
        await using var service = await TestService.Start(ArraySetup.Load(path), options);
        var api = service.Api;
        var common = $"--frequency 2GHz --polarization {polarization} --url {api.Url}";
        await CliResult.Ok($"calibrate survey --vna sim:// --positioner sim:// --distance 3 --budget 600 --apply {common}");
        var placings = (await api.Get("surveys"))["surveys"]![0]!["settings"]!["placings"]!.AsArray();
        Assert.All(placings, placing => Assert.InRange((double)placing!["thetaDeg"]!, 0, 88));

        await CliResult.Ok($"steer --kind maxGain --theta 30 --phi 40 {common}");
        var ideal = (await api.Get("pattern"))["idealFigures"]!;
        var idealDbi = (double)ideal["directivityDbi"]!;
        var truth = await api.Get("simulator/figures");
        Assert.InRange(idealDbi, 17, 19.5);
        Assert.Equal(idealDbi, (double)truth["directivityDbi"]!, 0.5);
        Assert.Equal((double)ideal["peakThetaDeg"]!, (double)truth["peakThetaDeg"]!, 0.5);
        Assert.Equal(40, (double)truth["peakPhiDeg"]!, 1.5);

        var stored = _folder.Write("stored.json", (await CliResult.Ok($"calibrate show 1 --json --url {api.Url}")).Out);
        Assert.Empty(ChangesUnder(stored, path));
        WritePanel(tilt: 0.1);
        Assert.Contains("element patterns or positions", Assert.Single(ChangesUnder(stored, path)));
        WritePanel(turnDeg: 10);
        Assert.Equal(element == RightHand, ChangesUnder(stored, path).Count > 0);
    }

    [Theory]
    [InlineData("'model':'cosinePower','exponent':2", 40)]
    [InlineData("'model':'isotropic'", 55)]
    public async Task A_panels_single_output_finds_a_source_in_front(string element, double thetaDeg)
    {
        await using var service = await TestService.Start(ArraySetup.Load(Write($"{Panel},'element':{{{element}}}")));
        var located = await CliResult.Ok(
            $"locate --vna sim://power --frequency 2GHz --simulated-source {thetaDeg},250 --json --url {service.Api.Url}"
        );
        var source = JsonNode.Parse(located.Out)!["sources"]![0]!;
        var found = Direction.FromAngles((double)source["thetaDeg"]!, (double)source["phiDeg"]!);
        TestContext.Current.TestOutputHelper!.WriteLine($"{found.ThetaDeg}, {found.PhiDeg}");
        Assert.InRange(found.AngleToDeg(Direction.FromAngles(thetaDeg, 250)), 0, 2);
    }

    private static List<string> ChangesUnder(string calibration, string configuration)
    {
        List<string> changes = [];
        ArrayConfiguration.Load(configuration).LoadCalibration(calibration, changes.Add);
        return changes;
    }

    /// <summary>5 × 5, with one element on the origin, each a quarter turn from the one before.</summary>
    private void WritePanel(double tilt = 0, double turnDeg = 0)
    {
        var rows = Enumerable
            .Range(0, 25)
            .Select(n => Invariant($"{70 * ((n % 5) - 2)},{70 * ((n / 5) - 2)},0,{tilt},0,1,{(90 * (n % 4)) + turnDeg}\n"));
        _folder.Write("panel.csv", "x [mm],y [mm],z [mm],nx,ny,nz,rollDeg\n" + string.Concat(rows));
    }

    private string Write(string array, string simulation = "") =>
        _folder.Write(
            "array.json",
            $"{{'version':1,'band':{{'minHz':1.9e9,'maxHz':2.1e9}},'array':{{{array}}},'simulation':{{{simulation}}}}}".Replace('\'', '"')
        );
}
