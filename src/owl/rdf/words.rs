//! The IRIs that have a meaning in the mapping.

use super::graph::NodeId;
use crate::owl::{OWL, RDF, RDFS};

pub const SWRL: &str = "http://www.w3.org/2003/11/swrl#";

macro_rules! words {
    ($($variant:ident = $namespace:ident $local:literal,)+) => {
        /// A reserved IRI. These are the first nodes of every graph.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Word {
            $($variant,)+
        }

        pub const WORDS: &[(Word, &str, &str)] = &[$((Word::$variant, $namespace, $local),)+];
    };
}

words! {
    Type = RDF "type",
    First = RDF "first",
    Rest = RDF "rest",
    Nil = RDF "nil",
    List = RDF "List",
    Property = RDF "Property",
    SubClassOf = RDFS "subClassOf",
    SubPropertyOf = RDFS "subPropertyOf",
    Domain = RDFS "domain",
    Range = RDFS "range",
    Label = RDFS "label",
    Comment = RDFS "comment",
    SeeAlso = RDFS "seeAlso",
    IsDefinedBy = RDFS "isDefinedBy",
    Datatype = RDFS "Datatype",
    Class = OWL "Class",
    Restriction = OWL "Restriction",
    DataRange = OWL "DataRange",
    Ontology = OWL "Ontology",
    NamedIndividual = OWL "NamedIndividual",
    ObjectProperty = OWL "ObjectProperty",
    DatatypeProperty = OWL "DatatypeProperty",
    AnnotationProperty = OWL "AnnotationProperty",
    OntologyProperty = OWL "OntologyProperty",
    FunctionalProperty = OWL "FunctionalProperty",
    InverseFunctionalProperty = OWL "InverseFunctionalProperty",
    TransitiveProperty = OWL "TransitiveProperty",
    SymmetricProperty = OWL "SymmetricProperty",
    AsymmetricProperty = OWL "AsymmetricProperty",
    ReflexiveProperty = OWL "ReflexiveProperty",
    IrreflexiveProperty = OWL "IrreflexiveProperty",
    AllDifferent = OWL "AllDifferent",
    AllDisjointClasses = OWL "AllDisjointClasses",
    AllDisjointProperties = OWL "AllDisjointProperties",
    NegativePropertyAssertion = OWL "NegativePropertyAssertion",
    Axiom = OWL "Axiom",
    Annotation = OWL "Annotation",
    DeprecatedClass = OWL "DeprecatedClass",
    DeprecatedProperty = OWL "DeprecatedProperty",
    EquivalentClass = OWL "equivalentClass",
    DisjointWith = OWL "disjointWith",
    DisjointUnionOf = OWL "disjointUnionOf",
    EquivalentProperty = OWL "equivalentProperty",
    PropertyDisjointWith = OWL "propertyDisjointWith",
    InverseOf = OWL "inverseOf",
    PropertyChainAxiom = OWL "propertyChainAxiom",
    HasKey = OWL "hasKey",
    SameAs = OWL "sameAs",
    DifferentFrom = OWL "differentFrom",
    IntersectionOf = OWL "intersectionOf",
    UnionOf = OWL "unionOf",
    ComplementOf = OWL "complementOf",
    OneOf = OWL "oneOf",
    DatatypeComplementOf = OWL "datatypeComplementOf",
    OnDatatype = OWL "onDatatype",
    WithRestrictions = OWL "withRestrictions",
    OnProperty = OWL "onProperty",
    OnProperties = OWL "onProperties",
    OnClass = OWL "onClass",
    OnDataRange = OWL "onDataRange",
    SomeValuesFrom = OWL "someValuesFrom",
    AllValuesFrom = OWL "allValuesFrom",
    HasValue = OWL "hasValue",
    HasSelf = OWL "hasSelf",
    Cardinality = OWL "cardinality",
    MinCardinality = OWL "minCardinality",
    MaxCardinality = OWL "maxCardinality",
    QualifiedCardinality = OWL "qualifiedCardinality",
    MinQualifiedCardinality = OWL "minQualifiedCardinality",
    MaxQualifiedCardinality = OWL "maxQualifiedCardinality",
    Members = OWL "members",
    DistinctMembers = OWL "distinctMembers",
    SourceIndividual = OWL "sourceIndividual",
    AssertionProperty = OWL "assertionProperty",
    TargetIndividual = OWL "targetIndividual",
    TargetValue = OWL "targetValue",
    AnnotatedSource = OWL "annotatedSource",
    AnnotatedProperty = OWL "annotatedProperty",
    AnnotatedTarget = OWL "annotatedTarget",
    Imports = OWL "imports",
    VersionInfo = OWL "versionInfo",
    Deprecated = OWL "deprecated",
    PriorVersion = OWL "priorVersion",
    BackwardCompatibleWith = OWL "backwardCompatibleWith",
    IncompatibleWith = OWL "incompatibleWith",
    VersionIri = OWL "versionIRI",
    RdfsClass = RDFS "Class",
    Rule = SWRL "Imp",
}

impl Word {
    pub fn of(node: NodeId) -> Option<Self> {
        WORDS.get(node.index()).map(|row| row.0)
    }

    pub fn node(self) -> NodeId {
        NodeId::new(self as usize)
    }

    /// Whether a triple with this predicate says what its subject is, as a class or a data range.
    pub fn is_constructor(self) -> bool {
        use Word::*;
        self.is_quantifier()
            || matches!(
                self,
                IntersectionOf | UnionOf | ComplementOf | OneOf | DatatypeComplementOf | OnDatatype
            )
    }

    /// Whether it makes a restriction of the subject's `owl:onProperty`.
    pub fn is_quantifier(self) -> bool {
        use Word::*;
        matches!(
            self,
            SomeValuesFrom
                | AllValuesFrom
                | HasValue
                | HasSelf
                | Cardinality
                | MinCardinality
                | MaxCardinality
                | QualifiedCardinality
                | MinQualifiedCardinality
                | MaxQualifiedCardinality
        )
    }

    pub fn is_annotation_property(self) -> bool {
        use Word::*;
        matches!(
            self,
            Label
                | Comment
                | SeeAlso
                | IsDefinedBy
                | VersionInfo
                | Deprecated
                | PriorVersion
                | BackwardCompatibleWith
                | IncompatibleWith
        )
    }
}
